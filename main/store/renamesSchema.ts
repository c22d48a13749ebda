// A table's version lists the renames of its columns so far, so that a column can be told again in
// any other version.
import * as z from "zod/mini";
import type { TrainingSettings } from "../../core/learning";

export type Renames = [from: string, to: string][];

const schema = z.object({ renames: z.array(z.tuple([z.string(), z.string()])) });

/** Of a stored table or its body. */
export const renamesOf = (table: unknown): Renames => schema.safeParse(table).data?.renames ?? [];

/** The steps from one version's names to another's, whether that is later, earlier or on a branch. */
export function renamesBetween(from: Renames, to: Renames): Renames {
  const parting = from.findIndex((step, at) => step[0] !== to[at]?.[0] || step[1] !== to[at][1]);
  const shared = parting < 0 ? from.length : parting;
  const back = from.slice(shared).map(([old, name]): Renames[number] => [name, old]);
  return [...back.reverse(), ...to.slice(shared)];
}

export function renamed(name: string, steps: Renames): string {
  return steps.reduce((current, [from, to]) => (current === from ? to : current), name);
}

export function renameSettings(settings: TrainingSettings, steps: Renames): TrainingSettings {
  const followed = { ...settings };
  for (const key of ["targets", "labels", "ignore", "use", "by"] as const)
    followed[key] &&= followed[key].map((name) => renamed(name, steps));
  if (typeof followed.group === "string") followed.group = renamed(followed.group, steps);
  return followed;
}

/**
 * For what asks for columns by name, as a model or a ruleset does: the name that each has now. One
 * that the table has, or whose successor is asked for too, stays.
 */
export function followColumns(
  wanted: readonly string[],
  present: string[],
  steps: Renames,
): (name: string) => string {
  const asked = new Set(wanted);
  const had = new Set(present);
  return (name) => {
    const now = renamed(name, steps);
    return !had.has(name) && had.has(now) && !asked.has(now) ? now : name;
  };
}

/**
 * The renames that turn one list of names into another, where nothing recorded them: a name that is
 * gone has given its place to a new one. Lists that differ in more than that have none.
 */
export function renamesByPlace(before: string[], after: string[]): Renames {
  if (before.length !== after.length) return [];
  const old = new Set(before);
  const present = new Set(after);
  const steps = before.flatMap((name, at): Renames =>
    name === after[at] ? [] : [[name, after[at]]],
  );
  const isPlain = steps.every(([from, to]) => !present.has(from) && !old.has(to));
  return isPlain && steps.length <= Math.ceil(before.length / 2) ? steps : [];
}
