// Alerts reach a file in two steps. What is to be added, and where, is first stored with the agent's
// state; then it is added. After a kill, the file shows how much of it is still owed.
import { type FileHandle, open, realpath } from "node:fs/promises";
import { dirname, join } from "node:path";
import * as z from "zod";
import type { Alert, Note } from "../../../core/agents";
import { exactJson, ReckonError } from "../../../core/base";
import { rethrowFor } from "../fileError";
import { alertTable, type Spelling } from "./alertTable";
import { inodeOf, namesakesOf } from "./rotation";

export const alertJson = ({ node, row, values }: Alert): string => exactJson({ node, row, values });

export const additionSchema = z.object({
  /** An output that writes to the file. */
  node: z.string(),
  inode: z.string(),
  offset: z.int().min(0),
  /** What goes before `lines` at `offset`: a header, or the end of a line that was cut short. */
  lead: z.string(),
  lines: z.string(),
  /** What goes before them in an empty file. */
  header: z.string(),
});

type Addition = z.output<typeof additionSchema>;

const jsonLines: Spelling = async (alerts) => ({
  header: "",
  lines: alerts.map((alert) => `${alertJson(alert)}\n`).join(""),
});

export class AlertFiles {
  private constructor(
    /** By output. */
    readonly paths: ReadonlyMap<string, string>,
    private readonly spellings: ReadonlyMap<string, Spelling>,
  ) {}

  /** `paths` are by output. None may be among `inputs`, the files that the agent reads. */
  static async open(
    paths: ReadonlyMap<string, string>,
    inputs: readonly string[],
    note: (note: Note) => void,
    owed: readonly Addition[],
  ): Promise<AlertFiles> {
    const real = (path: string): Promise<string> => realpath(path).catch(() => path);
    const taken = await Promise.all(inputs.map(real));
    const spellings = new Map<string, Spelling>();
    for (const path of new Set(paths.values())) {
      if (taken.includes(await real(path))) {
        const hint = "Choose another file for the output.";
        throw new ReckonError("The agent would add to a file that it reads.", { file: path, hint });
      }
      const delimiter = /\.csv$/i.test(path) ? "," : /\.tsv$/i.test(path) ? "\t" : undefined;
      const own = owed.filter(({ node }) => paths.get(node) === path);
      for (const addition of own)
        await makeGood(path, addition, delimiter && (() => alertTable(path, delimiter, note)));
      await withFile(path, async () => {});
      spellings.set(path, delimiter ? await alertTable(path, delimiter, note) : jsonLines);
    }
    return new AlertFiles(paths, spellings);
  }

  /** Calls `record` with what is about to be added, and then adds it. */
  async add(alerts: readonly Alert[], record: (owed: Addition[]) => Promise<void>): Promise<void> {
    const planned: [string, FileHandle, Addition][] = [];
    const files: FileHandle[] = [];
    try {
      for (const [path, spell] of this.spellings) {
        const own = alerts.filter(({ node }) => this.paths.get(node) === path);
        if (own.length === 0) continue;
        const file = await open(path, "a").catch(rethrowFor(path));
        files.push(file);
        const { ino, size } = await file.stat({ bigint: true });
        const offset = Number(size);
        const { header, lines } = await spell(own);
        const lead = await leadAt(path, offset, header);
        planned.push([
          path,
          file,
          { node: own[0].node, inode: String(ino), offset, lead, lines, header },
        ]);
      }
      await record(planned.map(([, , addition]) => addition));
      for (const [path, file, { lead, lines }] of planned)
        await append(file, lead + lines).catch(rethrowFor(path));
    } finally {
      for (const file of files) await file.close();
    }
  }
}

async function withFile(path: string, use: (file: FileHandle) => Promise<void>): Promise<void> {
  const file = await open(path, "a").catch(rethrowFor(path));
  await use(file)
    .catch(rethrowFor(path))
    .finally(() => file.close());
}

/** A device or a pipe has nothing to flush. */
async function append(file: FileHandle, text: string | Buffer): Promise<void> {
  await file.appendFile(text);
  if ((await file.stat()).isFile()) await file.datasync();
}

/** Nothing, if the file may only be written. */
async function bytesAt(path: string, position: number, length: number): Promise<Buffer> {
  const file = await open(path).catch(() => undefined);
  if (!file) return Buffer.alloc(0);
  const { buffer, bytesRead } = await file
    .read(Buffer.alloc(length), 0, length, position)
    .finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

/** The next alert must not join a line that a full disk cut short. */
async function leadAt(path: string, size: number, header: string): Promise<string> {
  if (size === 0) return header;
  return /[^\r\n]/.test((await bytesAt(path, size - 1, 1)).toString("latin1")) ? "\n" : "";
}

/** Adds what a kill kept from the file, which may have been rotated or copied since. */
async function makeGood(
  path: string,
  { inode, offset, lead, lines, header }: Addition,
  checkTable: (() => Promise<unknown>) | undefined,
): Promise<void> {
  const whole = Buffer.from(lead + lines);
  for (const each of [path, ...namesakesOf(path).map((name) => join(dirname(path), name))]) {
    const found = inodeOf(each);
    if (found === undefined) continue;
    const written = await bytesAt(each, offset, whole.length);
    if (written.equals(whole)) return;
    const isCut =
      found === inode && written.length > 0 && written.equals(whole.subarray(0, written.length));
    if (isCut) return withFile(each, (file) => append(file, whole.subarray(written.length)));
  }
  await withFile(path, async (file) => {
    await checkTable?.();
    await append(file, (await leadAt(path, (await file.stat()).size, header)) + lines);
  });
}
