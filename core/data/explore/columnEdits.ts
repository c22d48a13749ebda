import { ReckonError } from "../../base/errors";
import { countOf } from "../../base/words";
import { dataOf, infoOf } from "../columns";
import { conformColumn } from "../conform";
import type { Preparation } from "../preparation";
import type { Column, ColumnInfo, TextColumn } from "../table";
import { hasDateOrder, parseDate } from "../values/dates";
import { parseNumber } from "../values/numbers";
import { foldSpelling, isMissingWord } from "../values/words";
import { tidyNumbers, tidyText } from "./cellEdits";
import { parseTyped } from "./typedValue";

/** A word that does not fit the new type is an error, unless it is to become missing. */
export function changeType(
  column: Column,
  type: "number" | "text" | "date",
  strayAsMissing = false,
): Column {
  if (type === (column.type === "integer" ? "number" : column.type) && type !== "text")
    return column;
  const { name, role, preparation } = column;
  const text = conform(column, { name, role, preparation, type: "text", kind: "categorical" });
  if (type === "text" || text.type !== "text") return { ...text, declared: true };
  const { parse, spelling } = bestReading(text, type);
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
  const word = column.type === "date" ? value : String(absent);
  const preparation = remember(word.replace(".", column.preparation?.decimal ?? "."));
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

/** The decimal mark or order of dates that fits most of the words. The usual one wins a tie. */
function bestReading(
  { dictionary, preparation }: TextColumn,
  type: "number" | "date",
): { parse: (word: string) => number; spelling: Preparation } {
  const spellings: Preparation[] =
    type === "number"
      ? [{ decimal: preparation?.decimal ?? "." }, { decimal: "." }, { decimal: "," }]
      : dictionary.some(hasDateOrder)
        ? [
            { dateOrder: preparation?.dateOrder ?? "dmy" },
            { dateOrder: "dmy" },
            { dateOrder: "mdy" },
          ]
        : [{}];
  const readings = spellings.map((spelling) => {
    const parse = (word: string): number =>
      type === "number" ? parseNumber(word, spelling.decimal) : parseDate(word, spelling.dateOrder);
    return { parse, spelling, fits: dictionary.filter((word) => !isNaN(parse(word))).length };
  });
  return readings.sort((a, b) => b.fits - a.fits)[0];
}
