import { CancelledError, messageOf, UserError, type Fault, type Remedy } from '../model/errors';

export const EXIT_FAILURE = 1;
/** What shells report for a command ended by Ctrl-C. */
export const EXIT_INTERRUPTED = 130;

function remedyText(remedy: Remedy): string {
  switch (remedy.kind) {
    case 'decimal':
      return 'choose the decimal mark when opening the file (--decimal point or --decimal comma)';
    case 'hurdle':
      return 'give the hurdle rate when opening the file (--hurdle 10%)';
    case 'encoding':
      return 'name the encoding when opening the file (--encoding windows-1251, for one)';
    case 'date-order':
      return 'say whether the day or the month comes first (--date-order dmy or --date-order mdy)';
    case 'mapping':
      return 'say what the tables and columns are (--mapping FILE)';
    case 'new-clients':
      return 'add the client there, or take new clients in under its lowest limits (--new-clients)';
    case 'answer':
      return `${remedy.label} (--answer "${remedy.question}=${remedy.answer}")`;
    case 'replace':
      return 'allow replacing (--force)';
    case 'leave-unused':
      return `leave it unused (--unused "${remedy.name}")`;
  }
}

/** The place and the cause, and then the flags that are a way out. */
function faultText({ place, cause, remedies }: Fault): string {
  const advice = remedies.length > 0 ? ` You can ${remedies.map(remedyText).join(', or ')}.` : '';
  return `${place === null ? '' : `${place}: `}${cause}${advice}`;
}

export const failureText = (error: unknown) =>
  error instanceof UserError ? faultText(error.fault) : messageOf(error);

/** Prints an error without a stack trace, and makes the exit status non-zero. */
export function reportFailure(error: unknown): void {
  const expected = error instanceof UserError;
  console.error(`${expected ? 'error' : 'unexpected error'}: ${failureText(error)}`);
  if (!expected && process.env.OFFERPLAN_DEBUG) console.error(error);
  process.exitCode = error instanceof CancelledError ? EXIT_INTERRUPTED : EXIT_FAILURE;
}
