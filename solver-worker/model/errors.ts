/** A way out that a host offers in its own words: a flag on the command line, a field in the app. */
export type Remedy =
  | { readonly kind: 'decimal' | 'hurdle' | 'encoding' | 'date-order' | 'mapping' | 'replace' }
  /** Takes in the clients that the table of clients does not list. */
  | { readonly kind: 'new-clients' }
  /** One answer to an open question, for the read option `answers`. `label` says what it does. */
  | {
      readonly kind: 'answer';
      readonly question: string;
      readonly answer: string;
      readonly label: string;
    }
  /** `name` is the column, setting, sheet or file. */
  | { readonly kind: 'leave-unused'; readonly name: string };

/** What is wrong with an input, as plain data that crosses threads and processes. */
export interface Fault {
  readonly cause: string;
  /** The file, and its line or cell. */
  readonly place: string | null;
  readonly remedies: readonly Remedy[];
}

/** A failure whose message is written for the user, and is shown without a stack trace. */
export class UserError extends Error {
  override readonly name: string = 'UserError';
  readonly fault: Fault;

  /** The message holds the place and the cause. Wording the remedies is left to the host. */
  constructor(fault: string | Fault) {
    const whole = typeof fault === 'string' ? { cause: fault, place: null, remedies: [] } : fault;
    super(whole.place === null ? whole.cause : `${whole.place}: ${whole.cause}`);
    this.fault = whole;
  }
}

/** The user stopped the work before it had anything to return. */
export class CancelledError extends UserError {
  override readonly name = 'CancelledError';

  constructor() {
    super('Cancelled.');
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
