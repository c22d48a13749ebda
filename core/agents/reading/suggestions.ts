// What a first agent for a file might do, judged by the file's first rows.
import type { ColumnInfo, Row } from "../../data";
import type { SettingsOf } from "../definition/agentSchema";

type Condition = SettingsOf<"condition">;

/** A column of dates that every row has. */
export function likelyTime(
  columns: readonly ColumnInfo[],
  rows: readonly Row[],
): string | undefined {
  const isFull = (name: string): boolean => rows.length > 0 && rows.every((row) => row[name]);
  return columns.find(({ name, type }) => type === "date" && isFull(name))?.name;
}

/** An error's level, a server's failure, a message about an error, or a number's new high. */
export function likelyCondition(columns: readonly ColumnInfo[], rows: readonly Row[]): Condition {
  const isBare = rows.length === 0;
  const filled = columns.filter(
    ({ name }) => isBare || rows.some((row) => (row[name] ?? null) !== null),
  );
  const textNamed = (pattern: RegExp): string | undefined =>
    filled.find(({ name, type }) => (isBare || type === "text") && pattern.test(name))?.name;
  const numbersOf = (name: string): number[] =>
    rows.map((row) => row[name]).filter((cell) => typeof cell === "number");
  const type = "condition";

  const level = textNamed(/^(log\.?)?(level|levelname|severity)$/i);
  if (level) return { type, value: level, compare: "EQ", to: "ERROR|CRITICAL|FATAL" };
  const statuses = numbersOf("status");
  if (statuses.length > 0 && statuses.every((status) => status >= 100 && status < 600))
    return { type, value: "status", compare: "GE", to: 500 };
  const message = columns.length === 0 ? "message" : textNamed(/^(message|msg)$/i);
  if (message) return { type, value: message, compare: "CONTAINS", to: "error|fail" };

  const numeric = filled.map(({ name }) => name).filter((name) => numbersOf(name).length > 0);
  const isCounter = (name: string): boolean =>
    numbersOf(name).every((value, at, all) => Number.isInteger(value) && !(value <= all[at - 1]));
  const value = numeric.find((name) => !isCounter(name)) ?? numeric.at(-1);
  if (value === undefined) return { type, value: "", compare: "CONTAINS", to: "error" };
  return { type, value, compare: "GT", to: numbersOf(value).reduce((a, b) => Math.max(a, b)) };
}
