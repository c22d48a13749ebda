import { ReckonError } from "../../core/base/errors";
import { fileError } from "../files/fileError";

const DAMAGED = ["The project file is damaged.", "Open a backup or an earlier copy of it."];
const UNWRITABLE = [
  "The project cannot be written to.",
  "Copy it to a folder where you may write, and open the copy.",
];

const CAUSES: Record<string, string[]> = {
  BUSY: ["This project is open in another Reckon or another program.", "Close it there first."],
  FULL: ["The disk is full, so this change was not saved.", "Free some space and try again."],
  IOERR: [
    "The disk failed to read or write the project, so this change was not saved.",
    "Check that the disk is connected and has room, and try again.",
  ],
  READONLY: UNWRITABLE,
  CANTOPEN: UNWRITABLE,
  PERM: UNWRITABLE,
  CORRUPT: DAMAGED,
  NOTADB: DAMAGED,
};

export function damagedProject(file?: string): ReckonError {
  return new ReckonError(DAMAGED[0], { file, hint: DAMAGED[1] });
}

/** SQLite's or the system's error about a project file, in users' words. */
export function storeError(error: unknown, file: string): unknown {
  if (error instanceof SyntaxError) return damagedProject(file); // stored JSON
  const code = error instanceof Error && "code" in error ? String(error.code) : "";
  const cause = code.startsWith("SQLITE_") ? CAUSES[code.split("_")[1]] : undefined;
  return cause ? new ReckonError(cause[0], { file, hint: cause[1] }) : fileError(error, file);
}
