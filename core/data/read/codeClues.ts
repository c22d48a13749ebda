// Values that would pass for numbers, or for missing, but whose spelling is their meaning.
import { nameTest, namesKey, namesMeasure } from "../values/words";
import { type Evidence, FITS } from "./evidence";
import type { RawColumn } from "./sheet";

export type Codes = "versions" | "months" | "accounts" | "labels" | "lists";

export const namesVersion = nameTest(
  "versions?|ver|firmware|fw|release|rev(?:ision)?|build|sdk|section|chapter|clause|paragraph|wbs",
);
const namesLabel = nameTest(
  "well|plate|sample|room|seat|lot|batch|clone|part|position|gene|cusip|hash|class|flight|gate|bin",
);
const namesMonth = nameTest("period[eo]?|month|monat|mois|mes|maand|měsíc|období|okres|date|datum");
const ACCOUNT =
  /^(?:g\/?l[ _]?)?(?:acct|account|konto|compte|cuenta|účet)[ _]?(?:no|nr|number|code)?\.?$/i;
const MONTH = /^(?:(?:19|20)\d\d\.(0[1-9]|1[0-2])|(0?[1-9]|1[0-2])\.(?:19|20)\d\d)$/;
const namesList = nameTest(
  String.raw`answers|choices|options|tags|selected|selections?|responses|ids|codes|list|q\d+`,
);

/** What the other columns and the separator say of the decimal mark. */
export interface Surroundings {
  hasPoints: boolean;
  hasCommas: boolean;
  delimiter: string | undefined;
}

export function codesIn(name: string, evidence: Evidence, around: Surroundings): Codes | undefined {
  if (holdsVersions(name, evidence)) return "versions";
  if (holdsMonths(name, evidence)) return "months";
  if (holdsAccounts(name, evidence)) return "accounts";
  if (holdsLabels(name, evidence)) return "labels";
  return holdsLists(name, evidence, around) ? "lists" : undefined;
}

/** `3.10` beside `3.1` or `3.9`, where what follows the point counts up from 0. */
function holdsVersions(name: string, { categories, versions }: Evidence): boolean {
  if (namesMeasure(name)) return false;
  if (namesVersion(name)) {
    const words = [...(categories?.keys() ?? [])];
    return (
      words.some((word) => /[.,]\d*0$/.test(word)) &&
      words.every((word) => /^\d+([.,]\d+)*$/.test(word))
    );
  }
  return [...(versions ?? [])].some((word) => {
    const [, major, tens] = /^(\d+)\.(\d)0$/.exec(word) ?? [];
    return (
      major !== undefined &&
      [tens, +`${tens}0` - 1].some((minor) => versions?.has(`${major}.${minor}`))
    );
  });
}

/** Whether text that was read straight into numbers could be months or accounts, which only its spelling shows. */
export function mayHideCodes(name: string, raw: RawColumn): boolean {
  if (raw.converted === 0) return false;
  const isMonth = (value: number): boolean =>
    Number.isNaN(value) || MONTH.test(value.toFixed(value < 13 ? 4 : 2));
  const hasMarks = raw.marked > 0 || raw.words.some((word) => word.includes("."));
  return hasMarks && (ACCOUNT.test(name) || raw.values.every(isMonth));
}

/** The column's distinct values, if all were seen as they are spelt and have this shape. */
function wordsShaped(shape: RegExp, evidence: Evidence): string[] {
  let count = 0;
  for (const [word, { count: times }] of evidence.categories ?? []) {
    if (!shape.test(word)) return [];
    count += times;
  }
  return count === evidence.count() ? [...(evidence.categories?.keys() ?? [])] : [];
}

/** `2024.10` or `10.2020`. A rate may stay near 1.2020, so without a name it takes several months. */
function holdsMonths(name: string, evidence: Evidence): boolean {
  const months = new Set(wordsShaped(MONTH, evidence).map((word) => word.replace(MONTH, "$1$2")));
  return !namesMeasure(name) && months.size >= (namesMonth(name) ? 1 : 3);
}

/** `4000.10`, an account and its subaccount. */
function holdsAccounts(name: string, evidence: Evidence): boolean {
  return (
    ACCOUNT.test(name) &&
    wordsShaped(/^\d+(?:\.\d+)?$/, evidence).some((word) => /\.0*[1-9]/.test(word))
  );
}

/** `1E2`, where a program that wrote a number would have put a point or a sign. */
function holdsLabels(name: string, evidence: Evidence): boolean {
  const isLabel = (fit: number): number => fit & FITS.bareExponent;
  const count = evidence.count(isLabel);
  if (count === 0) return false;
  if (namesKey(name) || namesLabel(name)) return true;
  if (namesMeasure(name)) return false;
  const words = evidence.examples(isLabel).map(({ word }) => word);
  if (count < evidence.count()) return words.some((word) => /^\d{2,}E\d\d/.test(word));
  return !words.every((word) => /^[125]E(?:[2-9]|[1-9]\d)$/.test(word));
}

/** `1,4` for the first and the fourth of a survey's options. */
function holdsLists(name: string, evidence: Evidence, around: Surroundings): boolean {
  if (!mayHoldLists(evidence) || namesMeasure(name)) return false;
  const lists = [...(evidence.categories?.keys() ?? [])].flatMap((word) =>
    word.includes(",") ? [word.split(",").map(Number)] : [],
  );
  if (lists.some((list) => list.length > 2)) return true;
  const ascend = lists.every(([first, second]) => first < second);
  // A decimal comma would give 2,1 beside 1,4, or else 2,10 beside 1,40.
  const isUneven = lists.some(([, last]) => last % 10 === 0) && lists.some(([, last]) => last < 10);
  if (around.hasCommas) return namesList(name) && ascend;
  return (
    namesList(name) || (ascend && (isUneven || (around.hasPoints && around.delimiter !== ";")))
  );
}

/** Its commas are all between small whole numbers, and so say little of the file's decimal mark. */
export function mayHoldLists(evidence: Evidence): boolean {
  const plain = FITS["."] | FITS[","];
  const count = evidence.count((fit) => fit & FITS.list);
  return (
    count > 0 &&
    count + evidence.count((fit) => (fit & (plain | FITS.ambiguous | FITS.list)) === plain) ===
      evidence.count()
  );
}

export const REGION =
  /^(?:emea|apac|apj|latam|mena|mea|anz|asean|dach|euw|eune|oce|europe|asia(?:.pacific)?|latin america)$/i;
export const NORTH_AMERICA = /^(?:amer|americas|nam|noram|north america)$/i;
const namesRegion = nameTest("region|market|territory|geo|zone|continent|server");

/** Whether `NA` is Namibia or North America here. `isMissingElsewhere` if it stands among the file's numbers. */
export function isNaAValue(name: string, evidence: Evidence, isMissingElsewhere: boolean): boolean {
  const total = evidence.count();
  if (total > 0 && evidence.count((fit) => fit & FITS.twoLetters) === total) return true;
  const words = evidence.hasNa ? [...(evidence.categories?.keys() ?? [])] : [];
  if (words.length === 0 || words.some((word) => NORTH_AMERICA.test(word))) return false;
  if (words.some((word) => REGION.test(word))) return true;
  return (
    namesRegion(name) && !isMissingElsewhere && words.every((word) => /^[A-Z]{2,5}$/.test(word))
  );
}
