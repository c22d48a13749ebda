// An output is written under another name and then renamed, so it appears whole or not at all.
import { rmSync } from "node:fs";
import { readdir, rm } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";

/** A folder may be shared with other machines, whose process ids mean nothing here. */
const PREFIX = `.reckon-${hostname().replace(/\W/g, "_")}-`;
const REST = /^(\d+)-[\da-f-]{36}\.tmp$/;
/** In the app's processes, which have a `type`, Chromium handles these. */
const SIGNALS = "type" in process ? [] : (["SIGINT", "SIGTERM"] as const);

const drafts = new Set<string>();

/**
 * Gives `write` a free path in `folder`, for a file or a folder, and removes whatever it leaves
 * there. The drafts that killed processes left in `folder` go too.
 */
export async function withDraft<Result>(
  folder: string,
  write: (draft: string) => Promise<Result>,
): Promise<Result> {
  // The global loads on first use, while an import would slow every command's start.
  const draft = join(folder, `${PREFIX}${process.pid}-${crypto.randomUUID()}.tmp`);
  for (const name of await readdir(folder).catch(() => [])) {
    if (isAbandoned(name)) await remove(join(folder, name));
  }
  if (drafts.size === 0) for (const signal of SIGNALS) process.prependListener(signal, onInterrupt);
  drafts.add(draft);
  try {
    return await write(draft);
  } finally {
    await remove(draft);
    drafts.delete(draft);
    if (drafts.size === 0) for (const signal of SIGNALS) process.off(signal, onInterrupt);
  }
}

/** For a process that is about to end. */
export function discardDrafts(): void {
  for (const draft of drafts) {
    try {
      rmSync(draft, { recursive: true, force: true });
    } catch {
      // The next output to this folder removes it.
    }
  }
}

/** Lets the signal end the process as it would have, unless the program has plans of its own. */
function onInterrupt(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  discardDrafts();
  process.off(signal, onInterrupt).kill(process.pid, signal);
}

const remove = (path: string): Promise<void> =>
  rm(path, { recursive: true, force: true }).catch(() => undefined);

function isAbandoned(name: string): boolean {
  const writer = name.startsWith(PREFIX) && REST.exec(name.slice(PREFIX.length))?.[1];
  return writer ? !isAlive(Number(writer)) : false;
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0); // only asks whether it exists
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
