import { UserError } from '../model/errors';

const NO_PERMISSION = 'the file or its folder is read-only. Choose another place';
const DISK_FULL = 'the disk is full. Free some space, or choose another disk';
const NO_FOLDER = 'its folder does not exist';
const LOCKED = 'it is open in another program, such as Excel. Close it there and try again';

const CAUSES: Record<string, string | undefined> = {
  ENOSPC: DISK_FULL,
  EDQUOT: DISK_FULL,
  EFBIG: 'the file is larger than this disk allows. Choose another disk',
  EROFS: NO_PERMISSION,
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EBUSY: LOCKED,
  ETXTBSY: LOCKED,
  ENOENT: NO_FOLDER,
  ENOTDIR: NO_FOLDER,
  EEXIST: 'a file of that name is in the way',
  ENAMETOOLONG: 'its name is too long',
};

export function refusalToWrite(path: string, cause: string): UserError {
  return new UserError(`Cannot write ${path}: ${cause}.`);
}

/** Runs a file operation, and words the system's refusal for the user. */
export function explainingWriteErrors<T>(path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (!code || !syscall) throw error;
    // Windows reports replacing a file that Excel holds open as a lack of permission.
    const locked = syscall === 'rename' && (code === 'EPERM' || code === 'EACCES');
    throw refusalToWrite(path, locked ? LOCKED : (CAUSES[code] ?? message));
  }
}
