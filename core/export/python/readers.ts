// The calls that make the readers of a model's raw cells, from what training noted of a column.
import type { ColumnInfo, Preparation, Quantity } from "../../data";
import {
  foldSpelling,
  looseSpellings,
  sentinelsOf,
  spellingReader,
  truthSpellings,
} from "../../data";
import { bracketed, pythonCall, pythonLiteral, pythonText } from "../../formula";
import type { CategoryInput, Model } from "../../learning";

const unlessEmpty = <Item>(items: Item[] = []): Item[] | undefined =>
  items.length > 0 ? items : undefined;

export function quantityReaderOf({ name, preparation = {} }: ColumnInfo, type: Quantity): string {
  const { decimal, notation, dateOrder, lastYear } = preparation;
  const own = {
    number: {
      mark: decimal === "," ? decimal : undefined,
      accounting: notation === "accounting" || undefined,
    },
    date: {
      order: dateOrder,
      last_year: lastYear,
      months: notation === "months" || undefined,
      midnight: type === "day" || undefined,
    },
    time: {},
  };
  const kind = type === "day" ? "date" : type;
  return pythonCall(`_${kind}_reader`, [pythonText(name)], {
    ...own[kind],
    missing: unlessEmpty(preparation.missing),
    sentinels: unlessEmpty(sentinelsOf(type, preparation)),
  });
}

/** What Reckon makes of each spelling that it has a rule for, but for the categories themselves. */
function spellingsOf(preparation: Preparation = {}, categories: readonly string[] = []): object {
  const { merges = [], missing = [] } = preparation;
  const spell = spellingReader(preparation, categories);
  const exact = [
    ...categories.flatMap(truthSpellings),
    ...merges.map(([from]) => from),
    ...missing,
  ];
  const loose = looseSpellings(preparation, categories);
  const known = new Set(categories);
  const others = loose.filter(([from, to]) => from !== to || !known.has(from));
  return {
    spellings:
      exact.length > 0 ? Object.fromEntries(exact.map((word) => [word, spell(word)])) : undefined,
    loose:
      loose.length > 0
        ? Object.fromEntries(others.map(([from, to]) => [foldSpelling(from), to]))
        : undefined,
  };
}

export const textReaderOf = ({ preparation }: ColumnInfo): string =>
  pythonCall("_text_reader", [], { ...spellingsOf(preparation), keep_na: preparation?.keepNa });

export const categoryReaderOf = ({ categories, preparation }: CategoryInput): string =>
  pythonCall("_category_reader", [pythonLiteral(categories)], spellingsOf(preparation, categories));

/** For a column whose categories have zeros that a number drops, if their numbers tell them apart. */
export function codeSettlerOf(categories: readonly string[]): string | undefined {
  const codes = categories.filter((word) => /^[+-]?\d{1,15}(\.\d+)?$/.test(word));
  const counts = new Map<number, number>();
  for (const code of codes) counts.set(+code, (counts.get(+code) ?? 0) + 1);
  const padded = codes.filter((code) => String(+code) !== code && counts.get(+code) === 1);
  return padded.length > 0 ? `_code_column(${pythonLiteral(padded)})` : undefined;
}

type Settler = readonly [column: string, code: string | undefined];

export const settlersOf = ({ inputs }: Model): Settler[] =>
  inputs.flatMap((input) =>
    input.type === "category" && !input.numeric && !input.preparation?.derived
      ? [[input.name, codeSettlerOf(input.categories)] as const]
      : [],
  );

/** What is done to whole columns of a file or a data frame. */
export function settlersDefinition(settlers: readonly Settler[]): string {
  const pairs = settlers.flatMap(([name, code]) => (code ? `${pythonText(name)}: ${code}` : []));
  return `_SETTLERS: dict[str, _Settler] = ${bracketed("{", pairs, "}")}`;
}
