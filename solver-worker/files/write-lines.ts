import { writeAtomically } from './atomic-write';

export type WriteLine = (line: string) => void;

const CHUNK_CHARACTERS = 1 << 16;

/** Streams a text file of any length, atomically. */
export function writeLines(
  path: string,
  produce: (writeLine: WriteLine) => void | Promise<void>,
): Promise<void> {
  return writeAtomically(path, async (write) => {
    let chunk = '';
    await produce((line) => {
      chunk += `${line}\n`;
      if (chunk.length < CHUNK_CHARACTERS) return;
      write(chunk);
      chunk = '';
    });
    write(chunk);
  });
}
