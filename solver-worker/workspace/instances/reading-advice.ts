import { CancelledError, UserError, type Fault, type Remedy } from '../../model/errors';

/** Null for one that is not about reading. */
function remedyText(remedy: Remedy): string | null {
  switch (remedy.kind) {
    case 'decimal':
      return 'choose the decimal mark';
    case 'hurdle':
      return 'give the hurdle rate';
    case 'encoding':
      return 'choose the text encoding';
    case 'date-order':
      return 'say whether the day or the month comes first';
    case 'mapping':
      return 'say what the tables and columns are';
    case 'new-clients':
      return 'take the new clients in';
    case 'leave-unused':
      return `leave “${remedy.name}” unused`;
    case 'answer':
      return remedy.label;
    case 'replace':
      return null;
  }
}

/** A reader's fault in full, pointing to the dialog that offers each way out. */
export function adviseDialog({ place, cause, remedies }: Fault): string {
  const ways = remedies.flatMap((remedy) => remedyText(remedy) ?? []).join(', or ');
  const advice = ways && ` You can ${ways} under “How it is read”.`;
  return `${place === null ? '' : `${place}: `}${cause}${advice}`;
}

/** For `catch`: gives a reader's refusal, and throws anything else. */
export function unlessRefused(error: unknown): UserError {
  if (error instanceof UserError && !(error instanceof CancelledError)) return error;
  throw error;
}
