// An agent's checkpoint in a file: a line with its state, and one with what its outputs are owed.
import { randomUUID } from "node:crypto";
import { readFile, rm, stat, truncate, utimes, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { sleep } from "../../../core/agents";
import { ReckonError, tryParseJson } from "../../../core/base";
import { isAlive } from "../drafts";
import { fileError, rethrowFor } from "../fileError";
import { writeWhole } from "../writeWhole";
import { type Checkpoint, checkpointSchema, type Ledger } from "./keptAgent";
import { isAbsence } from "./rotation";

const START = '{"reckonAgentState":1,';
const HEARTBEAT_MS = 500;
/** A lock that is not touched for so long has no owner at work. */
const STALE_MS = 4000;

const ELSEWHERE = { text: "Keep its state in another file.", options: { state: null } };

export const statePathOf = (agentPath: string): string => `${agentPath}.state`;

export class StateFile implements Ledger {
  past: Checkpoint = { owed: [] };
  private stateBytes = 0;
  private readonly token = JSON.stringify([hostname(), process.pid, randomUUID()]);
  private heartbeat: NodeJS.Timeout | undefined;
  private readonly lockPath: string;

  private constructor(private readonly path: string) {
    this.lockPath = `${path}.lock`;
  }

  /** Only one run at a time has it open. */
  static async open(path: string, forgets = false): Promise<StateFile> {
    const file = new StateFile(path);
    await file.lock();
    try {
      await file.load(forgets);
      return file;
    } catch (error) {
      await file.close();
      throw fileError(error, path);
    }
  }

  async record({ state, owed }: Checkpoint): Promise<void> {
    if (!(await this.isOwner())) throw this.inUse();
    const first = `${START}"state":${JSON.stringify(state)}}\n`;
    this.stateBytes = Buffer.byteLength(first);
    await writeWhole(this.path, owed.length > 0 ? first + JSON.stringify(owed) : first);
  }

  async settle(): Promise<void> {
    await truncate(this.path, this.stateBytes).catch(rethrowFor(this.path));
  }

  async close(): Promise<void> {
    clearInterval(this.heartbeat);
    if (await this.isOwner()) await rm(this.lockPath, { force: true });
  }

  private async load(forgets: boolean): Promise<void> {
    const text = await readFile(this.path, "utf8").catch((error: unknown) => {
      if (isAbsence(error)) return "";
      throw error;
    });
    if (text === "") return;
    if (!START.startsWith(text.slice(0, START.length)))
      throw new ReckonError("This file is not an agent's state.", {
        file: this.path,
        remedies: [ELSEWHERE],
      });
    if (forgets) return rm(this.path);
    const [first, second] = text.split("\n");
    const owed = second ? tryParseJson(second) : [];
    const { data } = checkpointSchema.safeParse({ ...(tryParseJson(first) as object), owed });
    if (!data?.state) {
      const text = "Start over, which gives the earlier alerts again.";
      const remedies = [{ text, options: { fromStart: true } }];
      throw new ReckonError("The agent's state is damaged.", { file: this.path, remedies });
    }
    [this.past, this.stateBytes] = [data, Buffer.byteLength(first) + 1];
  }

  private async lock(): Promise<void> {
    while (!(await this.tryLock())) {
      if (await this.isHeld()) throw this.inUse();
      await rm(this.lockPath, { force: true });
    }
    const touch = (): void =>
      void utimes(this.lockPath, new Date(), new Date()).catch(() => undefined);
    this.heartbeat = setInterval(touch, HEARTBEAT_MS).unref();
  }

  private async tryLock(): Promise<boolean> {
    try {
      await writeFile(this.lockPath, this.token, { flag: "wx" });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
      const details = { file: this.path, code: "state-unwritable", remedies: [ELSEWHERE] };
      throw new ReckonError(
        "The agent cannot keep its place, as this file cannot be written.",
        details,
      );
    }
  }

  /** A process id may have been given to another program since, so a live one must also show life. */
  private async isHeld(): Promise<boolean> {
    const owner = await readFile(this.lockPath, "utf8").catch(() => "");
    if (owner !== "" && !owner.startsWith('["'))
      throw new ReckonError("This file is not an agent's lock.", {
        file: this.lockPath,
        remedies: [ELSEWHERE],
      });
    const [host, pid] = (tryParseJson(owner) ?? []) as [string?, number?];
    const touched = (): Promise<number | undefined> =>
      stat(this.lockPath).then(
        ({ mtimeMs }) => mtimeMs,
        () => undefined,
      );
    const before = await touched();
    for (let waited = 0; waited < STALE_MS; waited += HEARTBEAT_MS / 5) {
      const now = await touched();
      if (now === undefined || (host === hostname() && !isAlive(pid!))) return false;
      if (now !== before) return true;
      await sleep(HEARTBEAT_MS / 5);
    }
    return false;
  }

  private async isOwner(): Promise<boolean> {
    return (await readFile(this.lockPath, "utf8").catch(() => "")) === this.token;
  }

  private inUse(): ReckonError {
    return new ReckonError("This agent is running already, and two would give each alert twice.", {
      file: this.path,
      code: "agent-running",
      remedies: [{ text: "Stop the other one." }, ELSEWHERE],
    });
  }
}
