import type { Api } from '../../electron/api';
import type { Bridge } from '../../electron/api/bridge';

declare global {
  interface Window {
    readonly offerplan: Bridge;
  }
}

export const bridge = window.offerplan;

/** The user cancelled the work, so there is nothing to tell them. */
export class Cancelled extends Error {}

/** What an operation answers with: `Answer<typeof api.runs.list>`. */
export type Answer<Call extends (input: never) => unknown> = Awaited<ReturnType<Call>>;

type AnyCall = (input: unknown) => Promise<unknown>;

function connect(): Api {
  const sections: Record<string, Record<string, AnyCall>> = {};
  for (const [fullName, invoke] of Object.entries(bridge.operations)) {
    const call: AnyCall = async (input) => {
      const reply = await invoke(input);
      if (reply.ok) return reply.value;
      throw reply.cancelled ? new Cancelled(reply.message) : new Error(reply.message);
    };
    const [section, name] = fullName.split('.');
    // The function's name is what a query files its answers under.
    (sections[section] ??= {})[name] = Object.defineProperty(call, 'name', { value: fullName });
  }
  return sections as unknown as Api;
}

/** The main process, one function per operation: `api.runs.list({ projectId })`. */
export const api = connect();
