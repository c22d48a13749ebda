import { noSuchColumn } from "../columns";
import { parseNumber } from "../values/numbers";
import { isMissingWord } from "../values/words";
import type { ColumnOptions, ReadOptions } from "./options";
import type { Field } from "./sheet";

/** All that the file and the user have said about one column. The user has the last word. */
export interface ColumnRules extends Omit<Field, "type">, ColumnOptions {
  missing: string[];
  /** The numbers among `missing`, such as −999. */
  missingNumbers: number[];
  /** Whether the user, not the file or a model, named the type. */
  isChosen: boolean;
  isMissing: (word: string) => boolean;
}

export function rulesOfColumns(fields: readonly Field[], options: ReadOptions): ColumnRules[] {
  const choices = new Map(fields.map(({ name }): [string, ColumnOptions[]] => [name, []]));
  for (const choice of options.columns ?? []) {
    const list = choices.get(choice.name);
    if (!list && !choice.optional) throw noSuchColumn(choice.name, [...choices.keys()]);
    list?.push(choice);
  }
  return fields.map((field) => rulesOf(field, choices.get(field.name) ?? [], options));
}

function rulesOf(field: Field, choices: ColumnOptions[], options: ReadOptions): ColumnRules {
  const { decimal, dateOrder, lastYear, mergeCase, mergeYesNo } = options;
  const stated = choices.flatMap(Object.entries).filter(([, value]) => value !== undefined);
  const chosen = Object.fromEntries(stated) as Partial<ColumnOptions>;
  const missing = [...new Set([options, ...choices].flatMap((choice) => choice.missing ?? []))];
  const merged = { decimal, dateOrder, lastYear, mergeCase, mergeYesNo, ...field, ...chosen };
  const missingNumbers = missing
    .map((word) => parseNumber(word, merged.decimal))
    .filter((value) => !Number.isNaN(value));
  const words = new Set(missing);
  const isLiteral = field.isLiteral && merged.type === "text";
  const isMissing = (word: string): boolean =>
    (!isLiteral && isMissingWord(word)) || (words.size > 0 && words.has(word.trim()));
  const isChosen = choices.some((choice) => choice.type !== undefined && !choice.optional);
  return { ...merged, missing, missingNumbers, isChosen, isMissing };
}
