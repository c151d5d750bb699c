/** The readers serve the command line too, and end their advice with its option: "(--hurdle 10%)". */
const OPTION_HINT =
  /(?: when opening (?:the file|it)| in the preview)? \(--(?:mapping|hurdle|decimal|encoding)\b[^)]*\)/g;

/** A reader's message, pointing to the app's dialog in place of an option. */
export const adviseDialog = (problem: string) =>
  problem.replace(OPTION_HINT, ' under “How it is read”');

/** The same for that dialog itself, whose fields are in sight. */
export const adviseFields = (problem: string) => problem.replace(OPTION_HINT, ' here');
