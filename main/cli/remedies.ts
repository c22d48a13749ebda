import { describeNotice, type Notice, type WordOptions } from "../../core/base";
import type { ColumnOptions } from "../../core/data";

/** The options whose flags are not simply their names in kebab case. */
const FLAGS: Record<string, (value: never) => string[]> = {
  functions: () => ["--plugin FILE.mjs"],
  engines: () => ["--plugin FILE.mjs"],
  models: () => ["--model NAME=FILE"],
  tables: () => ["--table NAME=FILE"],
  learntFrom: () => ["--learnt-from NAME=DATA"],
  header: (header: boolean) => [`--header ${header ? "yes" : "no"}`],
  columns: (columns: ColumnOptions[]) => columns.flatMap(columnFlags),
};

/** A remedy's options as the flags that set them. */
export const asFlags: WordOptions = (options) =>
  Object.entries(options)
    .flatMap(([name, value]) => FLAGS[name]?.(value as never) ?? plainFlags(name, value))
    .join(" ");

export function wordNotice(notice: Notice): string {
  return describeNotice(notice, asFlags);
}

function plainFlags(name: string, value: unknown): string[] {
  const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (value === undefined) return [];
  if (value === false) return [`--no-${flag}`];
  if (value === true || value === null) return [`--${flag}`];
  return [value].flat().map((each) => `--${flag} ${quoted(String(each))}`);
}

function columnFlags({ name, type, strayAsMissing, ...others }: ColumnOptions): string[] {
  return [
    ...plainFlags(strayAsMissing ? "coerce" : "type", type && `${name}=${type}`),
    ...Object.entries(others).flatMap(([option, value]) => plainFlags(option, value)),
  ];
}

/** A flag is meant to be pasted into a shell, and its value may come from a stranger's file. */
function quoted(text: string): string {
  if (/^[\w.,:=/-]+$/.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}
