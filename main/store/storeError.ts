import { ReckonError } from "../../core/base";
import { fileError } from "../files/fileError";

type Words = [code: string, reason: string, hint: string];

const DISK_TROUBLE = "disk-trouble";

const DAMAGED: Words = [
  "project-damaged",
  "The project file is damaged.",
  "Open a backup or an earlier copy of it.",
];
const UNWRITABLE: Words = [
  "project-read-only",
  "The project or its folder is read-only.",
  "Allow writing to it, or work on a copy in another folder.",
];
const FULL: Words = [DISK_TROUBLE, "The disk is full.", "Free some space to go on."];
// A used-up quota and a limit on the size of files are among these.
const FAILING: Words = [
  DISK_TROUBLE,
  "The disk failed to read or write the project.",
  "Check that it is connected and has room.",
];
const GONE: Words = [
  DISK_TROUBLE,
  "The project file was moved or deleted while it was open.",
  "Put it back to go on.",
];

/** By SQLite's primary result code. */
const CAUSES: Record<string, Words> = {
  BUSY: [
    "project-busy",
    "This project is open in another Reckon or another program.",
    "Close it there first.",
  ],
  FULL,
  IOERR: FAILING,
  READONLY: UNWRITABLE,
  CANTOPEN: UNWRITABLE,
  PERM: UNWRITABLE,
  CORRUPT: DAMAGED,
  NOTADB: DAMAGED,
};

const errorOf = ([code, reason, hint]: Words, file: string): ReckonError =>
  new ReckonError(reason, { code, file, hint });

export const damagedProject = (file: string): ReckonError => errorOf(DAMAGED, file);
export const unwritableProject = (file: string): ReckonError => errorOf(UNWRITABLE, file);
export const goneProject = (file: string): ReckonError => errorOf(GONE, file);

/** For one version that cannot be read, in a project that otherwise can. */
export function damagedItem(): ReckonError {
  return new ReckonError("This item is damaged in the project file.", {
    hint: "You can go on with the other items. Import or make this one again, or use File > Open a Backup.",
  });
}

/** Whether the same write can succeed once the user has seen to the disk. */
export function isDiskTrouble(error: unknown): error is ReckonError {
  return error instanceof ReckonError && error.code === DISK_TROUBLE;
}

/** SQLite's or the system's error about a project file, in users' words. */
export function storeError(error: unknown, file: string): unknown {
  const code = error instanceof Error && "code" in error ? String(error.code) : "";
  const cause = code.startsWith("SQLITE_") ? CAUSES[code.split("_")[1]] : undefined;
  return cause ? errorOf(cause, file) : fileError(error, file);
}
