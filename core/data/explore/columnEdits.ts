import { countOf, ReckonError } from "../../base";
import { cellsOf, dataOf, infoOf, textColumn } from "../columns";
import { conformColumn } from "../conform";
import type { Preparation } from "../preparation";
import { quantityReader } from "../rawValues";
import type { Column, ColumnInfo, TextColumn } from "../table";
import { readingOfDates } from "../read/scan";
import { type DateOrder, hasZone } from "../values/dates";
import { isDash, parseNumber } from "../values/numbers";
import { foldSpelling, isMissingWord } from "../values/words";
import { tidyNumbers, tidyText } from "./cellEdits";
import { parseTyped } from "./typedValue";

/** A word that does not fit the new type is an error, unless it is to become missing. */
export function changeType(
  column: Column,
  type: "number" | "text" | "date",
  strayAsMissing = false,
  dateOrder?: DateOrder,
): Column {
  if (type === (column.type === "integer" ? "number" : column.type) && type !== "text")
    return column;
  const { name, role, preparation } = column;
  const text = asText(column);
  if (type === "text")
    return { ...text, declared: true, strayWords: undefined, openOrders: undefined };
  const { parse, spelling } =
    type === "number" ? numberReading(text) : dateReading(text, dateOrder);
  const stray = text.dictionary.filter((word) => !isMissingWord(word) && isNaN(parse(word)));
  if (stray.length > 0 && (!strayAsMissing || stray.length === text.dictionary.length)) {
    const others = stray.length > 1 ? `, like ${countOf(stray.length - 1, "other value")},` : "";
    throw new ReckonError(`"${stray[0]}" in "${name}"${others} is not a ${type}.`, {
      hint: "Correct such values, or treat them as missing.",
    });
  }
  const missing = [...(preparation?.missing ?? []), ...stray];
  const numbers = text.dictionary.map(parse);
  return tidyNumbers({
    name,
    role,
    type,
    kind: "continuous",
    ...(type === "date" && text.dictionary.some(hasZone) && { zoned: true }),
    preparation: { ...spelling, ...(missing.length > 0 && { missing }) },
    values: Float64Array.from(text.codes, (code) => numbers[code] ?? NaN),
  });
}

/** Makes every cell that holds `value` missing, as for a sensor's −999. */
export function treatWordsAsMissing(column: Column, value: string): Column {
  const remember = (word: string): Preparation => ({
    ...column.preparation,
    missing: [...(column.preparation?.missing ?? []), word],
  });
  if (column.type === "text") return respell(column, remember(value));
  const absent = parseTyped(column, value);
  if (Number.isNaN(absent)) return column;
  const preparation = remember(column.type === "date" ? value : spell(absent, column));
  const values = column.values.map((each) => (each === absent ? NaN : each));
  return tidyNumbers({ ...column, preparation, values });
}

export function mergeCategories(column: Column, pairs: [from: string, to: string][]): Column {
  const replaced = new Map(pairs);
  const earlier = (column.preparation?.merges ?? [])
    .filter(([from]) => !replaced.has(from))
    .map(([from, to]): [string, string] => [from, replaced.get(to) ?? to]);
  const merges = [...earlier, ...pairs].filter(([from, to]) => from !== to);
  // Only the new pairs apply: earlier ones were applied to these values already.
  const merged = respell(asCategories(column), { merges: pairs });
  return { ...merged, preparation: { ...column.preparation, merges } };
}

/** Of spellings that differ only by case or spaces, the commonest replaces the others. */
export function mergeSimilar(column: Column): Column {
  const { codes, dictionary } = asCategories(column);
  const counts = new Int32Array(dictionary.length);
  for (const code of codes) if (code >= 0) counts[code]++;
  const commonest = new Map<string, string>();
  const pairs: [string, string][] = [];
  for (const code of [...dictionary.keys()].sort((a, b) => counts[b] - counts[a])) {
    const word = dictionary[code];
    if (isMissingWord(foldSpelling(word))) continue; // the region NA is not the element Na
    const usual = commonest.get(foldSpelling(word));
    if (usual === undefined) commonest.set(foldSpelling(word), word);
    else pairs.push([word, usual]);
  }
  const merged = mergeCategories(column, pairs);
  return { ...merged, preparation: { ...merged.preparation, mergeCase: true } };
}

function asCategories(column: Column): TextColumn {
  if (column.type === "text") return column;
  throw new ReckonError(`"${column.name}" holds no text, so it has no categories to merge.`);
}

function respell(column: TextColumn, preparation: Preparation): Column {
  return tidyText(conform(column, { ...infoOf(column), preparation }) as TextColumn);
}

function conform(column: Column, wanted: ColumnInfo): Column {
  const { length } = dataOf(column);
  return conformColumn({ rowCount: length, columns: [column] }, wanted);
}

const spell = (value: number | string, { preparation }: ColumnInfo): string =>
  String(value).replace(".", preparation?.decimal ?? ".");

/** Numbers keep their decimal mark, so that they can be read again. */
function asText(column: Column): TextColumn {
  if (column.type === "text") return column;
  const { name, role, preparation } = column;
  const texts = cellsOf(column).map((cell) =>
    typeof cell === "number" ? spell(cell, column) : cell,
  );
  return { ...textColumn(name, texts), role, preparation };
}

interface Reading {
  parse: (word: string) => number;
  spelling: Preparation;
}

/** The decimal mark that fits most of the words. That of the import wins a tie. */
function numberReading({ dictionary, preparation }: TextColumn): Reading {
  const marks = preparation?.decimal === "," ? ([",", "."] as const) : ([".", ","] as const);
  const [own, other] = marks.map(
    (mark) => dictionary.filter((word) => !isNaN(parseNumber(word, mark))).length,
  );
  const decimal = marks[own >= other ? 0 : 1];
  const { notation } = preparation ?? {};
  if (notation !== "accounting")
    return { parse: (word) => parseNumber(word, decimal), spelling: { decimal } };
  const parse = (word: string): number => (isDash(word) ? 0 : parseNumber(word, decimal));
  return { parse, spelling: { decimal, notation } };
}

function dateReading(text: TextColumn, chosen: DateOrder | undefined): Reading {
  const spelling = readingOfDates(text, chosen);
  const read = quantityReader("date", spelling);
  return { parse: (word) => read(word) ?? NaN, spelling };
}
