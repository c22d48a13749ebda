// The choices that are kept over a reload follow a column that has got another name in the file.
import type { Choice, Origin, ReadNotice, ReadOptions, Table } from "../../../../core/data";
import { replayChoices } from "../../../../core/usecases";
import { renamed, type Renames, renamesByPlace } from "../../../store/renamesSchema";

export const namesOf = (table: Table): string[] => table.columns.map(({ name }) => name);

export const renamesAmong = (choices: Choice[]): Renames =>
  choices.flatMap((choice): Renames =>
    choice.kind === "rename" ? [[choice.column, choice.name]] : [],
  );

export function followOptions(
  options: ReadOptions,
  heading: string[],
  earlier?: Origin,
): ReadOptions {
  const steps = renamesByPlace(earlier?.heading ?? [], heading);
  const columns = options.columns?.map((each) => ({ ...each, name: renamed(each.name, steps) }));
  return { ...options, ...(columns && { columns }) };
}

interface Replayed extends ReturnType<typeof replayChoices> {
  /** In the file. */
  followed: Renames;
  /** In the table: a column that the user has named keeps that name. */
  renames: Renames;
}

/** Makes the earlier choices under the names that they were made for, and then the `added` ones. */
export function replayOn(
  read: Table,
  earlier?: Pick<Origin, "heading" | "choices">,
  added: Choice[] = [],
): Replayed {
  const rename = (column: string, name: string): Choice => ({ kind: "rename", column, name });
  const followed = renamesByPlace(earlier?.heading ?? [], namesOf(read));
  const back = followed.map(([old, name]) => rename(name, old));
  const then = replayChoices(read, [...back, ...(earlier?.choices ?? [])]);
  const names = new Set(namesOf(then.table));
  const chosen = renamesAmong(earlier?.choices ?? []);
  const renames = followed.filter(
    ([old, name]) => renamed(old, chosen) === old && names.has(old) && !names.has(name),
  );
  const now = replayChoices(then.table, [...renames.map((step) => rename(...step)), ...added]);
  const kept = [...then.kept, ...now.kept];
  return { table: now.table, kept, lost: [...then.lost, ...now.lost], followed, renames };
}

/** Whether a choice that was made again has dealt with the notice. */
export function isSettled(
  { code, remedies }: ReadNotice,
  table: Table,
  choices: Choice[],
): boolean {
  const name = remedies.at(0)?.options?.columns?.[0].name;
  const shown = name && renamed(name, renamesAmong(choices));
  const column = table.columns.find((each) => each.name === shown);
  if (!column) return false;
  if (code === "date-order") return !column.openOrders;
  if (code === "stray-words") return column.type !== "text" || column.declared === true;
  return code === "similar-categories" && column.preparation?.mergeCase === true;
}
