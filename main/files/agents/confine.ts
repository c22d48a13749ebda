// An agent's file may be a stranger's, and the paths in it are not the user's choice.
import { lstat, open, realpath } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { Agent, Settings } from "../../../core/agents";
import { ReckonError } from "../../../core/base";

const TABLE_OF_ALERTS = /\.[ct]sv$/i;
const LINES_OF_ALERTS = /\.(jsonl|ndjson|json|log|txt)$/i;
const ALERT_START = '{"node":';

/**
 * Refuses an agent that writes files, unless it keeps to its own folder and adds only to files of
 * alerts. `allowed` are further files and folders. An agent that only prints may read any file.
 */
export async function confineAgent(
  path: string,
  { nodes }: Agent,
  allowed: readonly string[],
): Promise<void> {
  if (!nodes.some(({ settings }) => settings.type === "output" && settings.file)) return;
  const folder = await realpath(dirname(path));
  const places = await Promise.all(allowed.map(followLinks));
  const refusals = new Map<string, string>();
  for (const { settings } of nodes) {
    for (const file of filesOf(settings)) {
      const named = isAbsolute(file) ? file : join(dirname(path), file);
      const real = await followLinks(named);
      if (real && places.some((place) => place && isWithin(place, real))) continue;
      const writes = settings.type === "output";
      const use = `${writes ? "add to" : "read"} ${real ?? named}`;
      if (!real) refusals.set(named, `${use}, which is a link to no file`);
      else if (!isWithin(folder, real)) refusals.set(real, `${use}, which is outside its folder`);
      else if (writes && !(await holdsAlerts(real)))
        refusals.set(real, `${use}, which is not a file of alerts`);
    }
  }
  if (refusals.size === 0) return;
  throw new ReckonError(`The agent would ${[...refusals.values()].join(", and ")}.`, {
    file: path,
    code: "agent-confined",
    remedies: [{ text: "If you want that, allow it.", options: { allow: [...refusals.keys()] } }],
  });
}

function filesOf(settings: Settings): string[] {
  const further =
    settings.type === "ruleset" ? [settings.models, settings.tables, settings.facts] : [];
  const own = "file" in settings && settings.file ? [settings.file] : [];
  return [...own, ...further.flatMap((files) => Object.values(files ?? {}))];
}

/** Where a file is, or would be made. Undefined for a link that leads to no file yet. */
export async function followLinks(path: string): Promise<string | undefined> {
  const real = await realpath(path).catch(() => undefined);
  if (real !== undefined) return real;
  if (await lstat(path).catch(() => undefined)) return undefined;
  return join(await realpath(dirname(path)).catch(() => resolve(dirname(path))), basename(path));
}

export function isWithin(place: string, path: string): boolean {
  const way = relative(place, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Or is yet to be made. A table's header is checked when it is opened. */
async function holdsAlerts(path: string): Promise<boolean> {
  if (!LINES_OF_ALERTS.test(path)) return TABLE_OF_ALERTS.test(path);
  const file = await open(path).catch(() => undefined);
  if (!file) return true;
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(ALERT_START.length));
    return ALERT_START.startsWith(buffer.toString("latin1", 0, bytesRead));
  } catch {
    return false;
  } finally {
    await file.close();
  }
}
