import { ReckonError } from "../../core/base";

const CAUSES: Record<string, [reason: string, hint: string]> = {
  ENOENT: ["There is no such file or folder.", "Check the path."],
  ENOTDIR: ["A part of the path is a file, not a folder.", "Check the path."],
  EISDIR: ["This is a folder.", "Name a file."],
  EACCES: ["Permission is denied.", "Change the permissions or choose another place."],
  EPERM: ["Permission is denied.", "Change the permissions or choose another place."],
  EROFS: ["The disk is read-only.", "Choose another place."],
  ENOSPC: ["The disk is full.", "Free some space and try again."],
  EDQUOT: ["Your disk quota is used up.", "Free some space and try again."],
  EFBIG: ["The file is too large for this disk.", "Choose another place."],
  EBUSY: ["Another program has this file open.", "Close it there and try again."],
  ENAMETOOLONG: ["The name is too long.", "Choose a shorter one."],
};

/** An operating system's error about `file` in users' words. Other errors come back as they are. */
export function fileError(error: unknown, file: string): unknown {
  if (!(error instanceof Error) || !("syscall" in error) || !("code" in error)) return error;
  const [reason, hint] = CAUSES[String(error.code)] ?? [`${error.message}.`];
  return new ReckonError(reason, { file, hint });
}

/** For a promise's `catch`. */
export const rethrowFor =
  (file: string) =>
  (error: unknown): never => {
    throw fileError(error, file);
  };
