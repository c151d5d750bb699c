import type { z } from 'zod';
import { messageOf } from '../../model/errors';
import { problemAt } from './problems';
import { readLines, type TextOptions } from './text-file';

/** Strings are matched so that what looks like a comment or a comma inside them is left alone. */
const STRING = /"(?:[^"\\\n]|\\.)*"/.source;
const COMMENT = new RegExp(`(${STRING})|//.*|/\\*[^]*?\\*/`, 'g');
const TRAILING_COMMA = new RegExp(`(${STRING})|,(?=\\s*[}\\]])`, 'g');

/** Blanks out comments and trailing commas, so that all else stays in its place. */
export function strictJson(written: string): string {
  const blankOut = (match: string, string?: string) => string ?? match.replace(/./g, ' ');
  return written.replace(COMMENT, blankOut).replace(TRAILING_COMMA, blankOut);
}

/** JSON as people type it: in any encoding, with comments and trailing commas. */
export async function readJsonFile(path: string, { encoding }: TextOptions = {}): Promise<unknown> {
  let written = '';
  for await (const lines of readLines(path, { encoding })) written += `${lines.join('\n')}\n`;
  const text = strictJson(written);
  try {
    return JSON.parse(text);
  } catch (error) {
    const [cause, position] = messageOf(error).split(/ (?:in JSON )?at position (\d+)/);
    const line = position ? `, line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw problemAt(path + line, `this is not valid JSON (${cause.replace(/\s+/g, ' ')}).`);
  }
}

/** Names the first field that does not fit. Entries of a list count from 1. */
export function parseWith<T>(schema: z.ZodType<T>, json: unknown, path: string): T {
  const result = schema.safeParse(json);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const steps = issue.path.map((step) =>
    typeof step === 'number' ? `entry ${step + 1}` : `"${String(step)}"`,
  );
  const cause =
    issue.code === 'too_big' && issue.origin === 'array'
      ? `the list has more entries than the limit of ${issue.maximum.toLocaleString('en-US')}`
      : issue.message;
  throw problemAt([path, ...steps].join(', '), `${cause}.`);
}
