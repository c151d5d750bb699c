import { InvalidArgumentError } from 'commander';
import { assertWritable } from '../../files/atomic-write';
import { refusalToWrite } from '../../files/file-errors';
import { isSameFile } from '../../files/same-file';
import type { Source } from './sources';

export function parseWorkbookPath(path: string): string {
  if (/\.xlsx$/i.test(path)) return path;
  throw new InvalidArgumentError('Expected the name of a workbook, ending in .xlsx.');
}

/** Fails before any solving, not after it. */
export function assertWorkbookWritable(path: string, sources: readonly Source[]): void {
  if (sources.some(({ instancePath }) => isSameFile(path, instancePath))) {
    throw refusalToWrite(path, 'it is one of the instances. Choose another name');
  }
  assertWritable(path);
}
