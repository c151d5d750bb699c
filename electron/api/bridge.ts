// What the preload and the main process agree on. The preload can load nothing else.
import type { Fault } from '../../solver-worker/model/errors';
import type { ApiEvents } from './messages';

/** The command-line switch that gives the preload the names of the operations. */
export const OPERATIONS_SWITCH = '--offerplan-operations=';

/** An Error would lose its kind on the way, so a failure travels as plain data. */
export type Reply =
  | { readonly ok: true; readonly value: unknown }
  | {
      readonly ok: false;
      readonly message: string;
      readonly cancelled: boolean;
      /** Absent for a bug. */
      readonly fault?: Fault;
    };

/** `window.offerplan`. */
export interface Bridge {
  /** By full name, such as `runs.list`. */
  readonly operations: Record<string, (input: unknown) => Promise<Reply>>;
  /** Gives the function that stops listening. */
  readonly on: <Name extends keyof ApiEvents>(
    name: Name,
    listener: (payload: ApiEvents[Name]) => void,
  ) => () => void;
  readonly pathOfDroppedFile: (file: File) => string;
}
