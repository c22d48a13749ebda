import { createHash } from "node:crypto";
import { closeSync, copyFileSync, mkdirSync, openSync, readSync } from "node:fs";
import { renameSync, rmSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { ReckonError } from "../../core/base";
import { backupsOf, copyBackup, freePathBeside, pruneBackups } from "./backups";
import { closeProjectFile, openProjectFile } from "./projectFile";

/** A larger project is usable while its backup is being made. */
const AWAITED_BYTES = 64 << 20;
const LONGEST_LOG = 16 << 20;
const HEADER_BYTES = 100;

/** The project's file has changed, and without a backup nothing can be told about the work. */
export class ProjectLost extends ReckonError {}

/**
 * The open project, with a backup that follows it page for page. Changes go to SQLite's log, and
 * from there first to the backup and then to the file. So the backup and the log hold all the work,
 * whatever another program does to the file.
 */
export class GuardedProject {
  database!: Database.Database;
  /** Absent while it is being made, and when there is no room for it. */
  private backup: string | undefined;
  /** How the file stood when this process last wrote to it. */
  private stamp: string | undefined;
  private backedUp: Promise<void> = Promise.resolve();

  private constructor(
    private readonly backupRoot: string,
    private readonly onReopened: (path: string) => void,
  ) {}

  /** After `onReopened`, `database` is another, with the same content. */
  static async open(
    path: string,
    create: boolean,
    backupRoot: string,
    onReopened: (path: string) => void,
  ): Promise<GuardedProject> {
    const project = new GuardedProject(backupRoot, onReopened);
    project.attach(path, create);
    if (statSync(path).size <= AWAITED_BYTES) await project.backedUp;
    return project;
  }

  private get log(): string {
    return `${this.database.name}-wal`;
  }

  /** Call before each use of `database`. A file that is gone may yet come back. */
  check(): void {
    const stamp = stampOf(this.database.name);
    if (stamp !== undefined && stamp !== this.stamp) this.rescue();
    else if (sizeOf(this.log) > LONGEST_LOG) this.emptyLog();
  }

  /** Brings the file itself up to date, since people copy it without the log that lies beside it. */
  settle(): void {
    this.check();
    if (sizeOf(this.log) > 0) this.emptyLog();
  }

  close(): void {
    this.settle();
    closeProjectFile(this.database);
  }

  private attach(path: string, create: boolean): void {
    this.database = openProjectFile(path, { create });
    this.database.pragma("wal_autocheckpoint = 0");
    this.stamp = stampOf(path);
    this.backup = undefined;
    this.backedUp = this.makeBackup(this.database);
  }

  private async makeBackup(database: Database.Database): Promise<void> {
    const folder = backupsOf(this.backupRoot, database.name);
    const draft = join(folder, "draft");
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      rmSync(draft, { force: true });
      await database.backup(draft, { progress: () => 2000 });
      const backup = join(folder, `${Date.now()}.reckon`);
      renameSync(draft, backup);
      this.backup = backup;
      pruneBackups(folder);
    } catch (error) {
      if (database.open) console.error(error); // saving must go on without
    }
  }

  private emptyLog(): void {
    this.updateBackup();
    try {
      this.database.pragma("wal_checkpoint(TRUNCATE)");
    } catch {
      // The log still holds everything.
    }
    this.stamp = stampOf(this.database.name) ?? this.stamp;
  }

  private updateBackup(): void {
    if (!this.backup || sizeOf(this.log) === 0) return;
    try {
      copyFileSync(this.log, `${this.backup}-wal`);
      const copy = new Database(this.backup, { fileMustExist: true });
      try {
        copy.pragma("wal_checkpoint(TRUNCATE)");
      } finally {
        copy.close();
      }
    } catch (error) {
      console.error(error);
      this.backup = undefined;
    }
  }

  /** Goes on in a file of its own, and leaves the other program's file as it is. */
  private rescue(): void {
    const { name: path } = this.database;
    const isSame = this.backup !== undefined && hashOfPages(path) === hashOfPages(this.backup);
    this.updateBackup();
    const target = freePathBeside(path, "conflicted copy");
    try {
      if (this.backup) copyBackup(this.backup, target);
      else if (this.isIntact()) this.database.prepare("VACUUM INTO ?").run(target);
      else throw new ProjectLost("The project file was overwritten while it was open.");
    } catch (error) {
      rmSync(target, { force: true });
      throw error;
    }
    // Closing writes the log into the file, whoever's it is by now.
    if (sizeOf(this.log) > 0) truncateSync(this.log);
    this.database.close();
    rmSync(this.log, { force: true });
    if (isSame) renameSync(target, path);
    this.attach(isSame ? path : target, false);
    this.onReopened(this.database.name);
  }

  /** Whether another file has taken the name, so that the open one still has its content. */
  private isIntact(): boolean {
    return stampOf(this.database.name)?.split(" ")[0] !== this.stamp?.split(" ")[0];
  }
}

function stampOf(path: string): string | undefined {
  const found = statSync(path, { bigint: true, throwIfNoEntry: false });
  return found && `${found.ino} ${found.size} ${found.mtimeNs}`;
}

function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

/** Without the header, whose counters differ between a file and its backup. */
function hashOfPages(path: string): string {
  const hash = createHash("sha256");
  const block = Buffer.alloc(1 << 20);
  const file = openSync(path, "r");
  try {
    for (let at = HEADER_BYTES, read; (read = readSync(file, block, { position: at })); at += read)
      hash.update(block.subarray(0, read));
  } finally {
    closeSync(file);
  }
  return hash.digest("hex");
}
