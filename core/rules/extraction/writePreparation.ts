// The part of extracted rules that cleans raw values and derives columns, as their model does.
import type { ColumnInfo, Preparation } from "../../data";
import { foldSpelling, formatDate, looseSpellings, needsHistory, sentinelsOf } from "../../data";
import { printForRules } from "../language/formulas/printFormula";
import { printNumber, printString } from "../language/print/expressions";
import { quoteName } from "../language/syntax/names";

interface WrittenPreparation {
  /** Each after those that it is made from. */
  variables: { name: string; type: string; isInput: boolean }[];
  /** Statements, each with the stem of a label. */
  steps: [stem: string, text: string][];
}

/** A column that rules test, with the categories that its model knows, and those that they name. */
export type TestedColumn = ColumnInfo & {
  categories?: readonly string[];
  tested: readonly string[];
};

const TYPES = { text: "String", date: "Date", integer: "Double", number: "Double" };

/** Rules see one row, so a column that needs earlier ones stays an input. */
export function writePreparation(tested: readonly TestedColumn[]): WrittenPreparation {
  const written: WrittenPreparation = { variables: [], steps: [] };
  const done = new Set<string>();
  const byName = new Map(tested.map((column) => [column.name, column]));
  function add(given: ColumnInfo): void {
    if (done.has(given.name)) return;
    done.add(given.name);
    const column = byName.get(given.name) ?? given;
    const name = quoteName(column.name);
    const derived = needsHistory(column) ? undefined : column.preparation?.derived;
    derived?.sources.forEach(add);
    if (derived) written.steps.push(["Derive", `${name} = ${printForRules(derived.formula)};`]);
    const { type = TYPES[column.type], steps } =
      column.type === "text" ? cleanText(name, column) : cleanQuantity(name, column);
    written.variables.push({ name: column.name, type, isInput: !derived });
    written.steps.push(...steps.map((text): [string, string] => ["Clean", text]));
  }
  tested.forEach(add);
  for (const column of tested.filter(({ type }) => type === "text"))
    for (const text of matchCategories(column)) written.steps.push(["Clean", text]);
  return written;
}

interface Cleaning {
  type?: string;
  steps: string[];
}

const listOf = (words: readonly string[]): string => `[${words.map(printString).join(", ")}]`;

const isOneOf = (text: string, words: readonly string[]): string =>
  words.length === 1 ? `${text} == ${printString(words[0])}` : `${listOf(words)}.contains(${text})`;

type Respelling = readonly [from: string, to: string];

/** The nearest that rules come to `foldSpelling`. */
const keyOf = (text: string): string => text.toLowerCase().replaceAll(" ", "");

/** A step for each spelling that others become. `key` is what the others are compared with. */
function respell(name: string, key: string, pairs: readonly Respelling[]): string[] {
  const spellings = new Map<string, Set<string>>();
  for (const [from, to] of pairs) spellings.set(to, (spellings.get(to) ?? new Set()).add(from));
  return [...spellings].map(
    ([to, words]) => `if (${isOneOf(key, [...words])}) then ${name} = ${printString(to)};`,
  );
}

const keyed = (pairs: readonly Respelling[]): Respelling[] =>
  pairs.flatMap(([from, to]) => [foldSpelling(from), keyOf(from)].map((key) => [key, to] as const));

const respellLoosely = (name: string, pairs: readonly Respelling[]): string[] =>
  respell(name, `${name}.toLowerCase().replace(" ", "")`, keyed(pairs));

function cleanText(name: string, { preparation = {} }: ColumnInfo): Cleaning {
  const { missing = [], merges = [], mergeCase } = preparation;
  const steps = mergeCase
    ? respellLoosely(name, looseSpellings(preparation))
    : respell(name, name, merges);
  if (missing.length > 0) steps.unshift(`if (${isOneOf(name, missing)}) then ${name} = null;`);
  return { steps };
}

/** A model, unlike a formula, takes other spellings for its categories, even ones that it has never seen. */
function matchCategories({
  name,
  preparation = {},
  categories = [],
  tested,
}: TestedColumn): string[] {
  const variable = quoteName(name);
  const isNamed = ([, to]: Respelling): boolean => tested.includes(to);
  if (preparation.mergeCase === false) {
    const pairs = tested.map((word) => [word, word] as const);
    const isTidy = categories.every((word) => word === word.trim());
    return isTidy ? respell(variable, `${variable}.trim()`, pairs) : [];
  }
  const done = new Set(preparation.mergeCase ? preparation.merges?.map(([, to]) => to) : []);
  const pairs = looseSpellings(preparation, categories).filter(isNamed);
  return respellLoosely(
    variable,
    pairs.filter(([, to]) => !done.has(to)),
  );
}

/** Whether the steps turn this spelling into that category, so that a test need not name it. */
export function isRespelt(
  { preparation = {} }: ColumnInfo,
  spelling: string,
  category: string,
): boolean {
  const { merges = [], mergeCase } = preparation;
  if (merges.some(([from]) => from === spelling)) return true;
  return mergeCase !== false && keyOf(spelling) === keyOf(category);
}

/** A column of numbers that may hold words is an Object, which takes both. */
function cleanQuantity(name: string, { type, preparation = {} }: ColumnInfo): Cleaning {
  const quantity = type === "date" ? type : "number";
  const tests = sentinelsOf(quantity, preparation).map(
    (value) =>
      `${name} == ${type === "date" ? `date("${formatDate(value)}")` : printNumber(value)}`,
  );
  const steps = tests.length > 0 ? [`if (${tests.join(" or ")}) then ${name} = null;`] : [];
  const words = strayWordsOf(quantity, preparation);
  if (words.length === 0 || type === "date") return { steps };
  const text = `toString(${name})`;
  const number =
    preparation.decimal === ","
      ? `toDouble(${text}.contains(",") ? ${text}.replace(".", "").replace(",", ".") : ${text})`
      : `toDouble(${name})`;
  const reading = `${name} = ${listOf(words)}.contains(${name}) ? null : ${number};`;
  return { type: "Object", steps: [reading, ...steps] };
}

/** The words for a missing value that are no number, or no date. */
export const strayWordsOf = (
  quantity: "number" | "date",
  preparation: Preparation = {},
): string[] =>
  (preparation.missing ?? []).filter(
    (word) => sentinelsOf(quantity, { ...preparation, missing: [word] }).length === 0,
  );
