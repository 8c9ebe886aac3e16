import { InputError } from '@weak-iv/core';

/** A failure that is not the user's mistake but needs no stack trace. The command line exits with 1. */
export class RunError extends Error {
  override name = 'RunError';
}

const UNWRITABLE: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOTDIR: 'part of the path is a file',
  EEXIST: 'part of the path is a file',
  ENOENT: 'the folder cannot be made',
  ENAMETOOLONG: 'the name is too long',
  EBUSY: 'it is in use or is a mount point',
};

/** Turns a failed write into a message with the cause and the fix. */
export function explainWriteError(error: unknown, what: string, fix: string): unknown {
  const code = (error as NodeJS.ErrnoException | undefined)?.code ?? '';
  if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code)) {
    return new RunError(
      `There is no room on the disk for ${what}. Earlier results are untouched; free some space or ${fix}.`,
    );
  }
  return code in UNWRITABLE ? new InputError(`Cannot write ${what}: ${UNWRITABLE[code]}; ${fix}.`) : error;
}
