// A project's rolling backups: a folder with one copy for each of a few times that it was open.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";

const NAME = /^\d+\.reckon$/;

export interface Backup {
  path: string;
  /** When it was last brought up to date. */
  time: Date;
}

export function backupsOf(root: string, project: string): string {
  const digest = createHash("sha256").update(resolve(project)).digest("hex");
  return join(root, `${basename(project, extname(project)).slice(0, 60)}-${digest.slice(0, 12)}`);
}

/** The newest first. */
export function listBackups(folder: string): Backup[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => NAME.test(name))
    .sort((a, b) => parseInt(b) - parseInt(a))
    .map((name) => ({ path: join(folder, name), time: statSync(join(folder, name)).mtime }));
}

/** Keeps the newest two, and one from an earlier day: reopening cannot push out all sound ones. */
export function pruneBackups(folder: string): void {
  const [newest, second, ...older] = listBackups(folder);
  const isEarlier = ({ time }: Backup): boolean =>
    time.toDateString() !== newest.time.toDateString();
  const kept = [newest, second, older.find(isEarlier) ?? older.at(-1)];
  for (const name of readdirSync(folder)) {
    const isKept = kept.some((backup) => backup && name.startsWith(basename(backup.path)));
    if (!isKept) rmSync(join(folder, name), { force: true });
  }
}

/** With the log that a crash may have left beside it. */
export function copyBackup(backup: string, target: string): void {
  if (existsSync(`${backup}-wal`)) copyFileSync(`${backup}-wal`, `${target}-wal`);
  copyFileSync(backup, target);
}

/** `Sales (restored).reckon`, with a number if that is taken. */
export function freePathBeside(project: string, remark: string): string {
  for (let copy = 1; ; copy++) {
    const suffix = ` (${remark}${copy > 1 ? ` ${copy}` : ""}).reckon`;
    const path = join(dirname(project), basename(project, extname(project)) + suffix);
    if (!existsSync(path)) return path;
  }
}
