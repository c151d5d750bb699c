/** A failure whose message is written for the user, and is shown without a stack trace. */
export class UserError extends Error {
  override readonly name: string = 'UserError';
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
