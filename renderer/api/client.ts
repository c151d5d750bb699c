import type { Api } from '../../electron/api';
import type { Bridge } from '../../electron/api/bridge';
import type { Fault } from '../../solver-worker/model/errors';

declare global {
  interface Window {
    readonly offerplan: Bridge;
  }
}

export const bridge = window.offerplan;

/** The user cancelled the work, so there is nothing to tell them. */
export class Cancelled extends Error {}

/** The main process turned a request down. `fault` says why, where, and what would mend it. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly fault: Fault,
  ) {
    super(message);
  }
}

/** What an operation answers with: `Answer<typeof api.runs.list>`. */
export type Answer<Call extends (input: never) => unknown> = Awaited<ReturnType<Call>>;

type AnyCall = (input: unknown) => Promise<unknown>;

const topics = new Map<unknown, string[]>();

/** An operation's section and name, which its answers are filed under and which changes name. */
export function topicOf(call: (input: never) => unknown): string[] {
  const topic = topics.get(call);
  if (!topic) throw new Error('Only an operation of the API has a topic.');
  return topic;
}

function connect(): Api {
  const sections: Record<string, Record<string, AnyCall>> = {};
  for (const [fullName, invoke] of Object.entries(bridge.operations)) {
    const call: AnyCall = async (input) => {
      const reply = await invoke(input);
      if (reply.ok) return reply.value;
      if (reply.cancelled) throw new Cancelled(reply.message);
      throw reply.fault ? new Refusal(reply.message, reply.fault) : new Error(reply.message);
    };
    const [section, name] = fullName.split('.');
    (sections[section] ??= {})[name] = call;
    topics.set(call, [section, name]);
  }
  return sections as unknown as Api;
}

/** The main process, one function per operation: `api.runs.list({ projectId })`. */
export const api = connect();
