import type { DateOrder } from "../values/dates";
import type { DecimalMark } from "../values/numbers";
import type { ColumnRules } from "./columnRules";
import { type Evidence, FITS } from "./evidence";
import { groupsToMerge } from "./spellings";

/** How to turn a column's raw values into typed ones. */
export interface Plan {
  type: "number" | "date" | "text";
  decimal: DecimalMark;
  dateOrder: DateOrder;
  /** `NA` is a value, among two-letter codes. */
  keepsNa: boolean;
  /** A workbook's real numbers, kept as text, get the decimal comma of the texts around them. */
  spellsComma: boolean;
  merges: [from: string, to: string][];
}

export interface Witness {
  rules: ColumnRules;
  evidence: Evidence;
}

const MARKS: [DecimalMark, DecimalMark] = [".", ","];
const ORDERS: [DateOrder, DateOrder] = ["dmy", "mdy"];

/** Plans for all columns: one that fits two readings follows those that fit only one. */
export function makePlans(witnesses: readonly Witness[], delimiter: string | undefined): Plan[] {
  const fileMark = agreedReading(witnesses, MARKS);
  const fileOrder = agreedReading(witnesses, ORDERS);
  return witnesses.map(({ rules, evidence }) => {
    const usualMark = fileMark ?? (delimiter === ";" ? "," : undefined) ?? rules.usual?.decimal;
    const decimal = rules.decimal ?? ownReading(evidence, MARKS) ?? usualMark ?? ".";
    const usualOrder = fileOrder ?? rules.usual?.dateOrder ?? "dmy";
    const dateOrder = rules.dateOrder ?? ownReading(evidence, ORDERS) ?? usualOrder;
    const type = typeOf({ rules, evidence }, FITS[decimal], FITS[dateOrder]);
    const codes = evidence.count((fit) => fit & FITS.twoLetters);
    const keepsNa = codes > 0 && codes === evidence.count() && !rules.missing.includes("NA");
    const groups = type === "text" ? groupsToMerge(rules, evidence) : [];
    const merges = groups.flatMap(([kept, ...others]) =>
      others.map((other): [string, string] => [other, kept]),
    );
    const spellsComma = decimal === "," && dependsOnReading({ type: "number" }, evidence);
    return { type, decimal, dateOrder, keepsNa, spellsComma, merges };
  });
}

/** Whether a column that was read by `used` came out as it would have by `right`. */
export function givesSameValues(used: Plan, right: Plan, evidence: Evidence): boolean {
  if (used.type !== right.type) return false;
  if (used.type === "text") {
    return (
      used.keepsNa === right.keepsNa &&
      used.spellsComma === right.spellsComma &&
      JSON.stringify(used.merges) === JSON.stringify(right.merges)
    );
  }
  return readingOf(used) === readingOf(right) || !dependsOnReading(used, evidence);
}

/** The mark or order that matters to a column of numbers or dates. */
export function readingOf(plan: Plan): DecimalMark | DateOrder {
  return plan.type === "date" ? plan.dateOrder : plan.decimal;
}

/** Whether another decimal mark or date order would change any value. */
export function dependsOnReading({ type }: Pick<Plan, "type">, evidence: Evidence): boolean {
  const [first, second] = type === "date" ? ORDERS : MARKS;
  const both = FITS[first] | FITS[second];
  return evidence.count((fit) => fit & both && (fit & (both | FITS.ambiguous)) !== both) > 0;
}

/** Whether the column's own values leave its decimal mark or date order open. */
export function isAmbiguous(plan: Plan, evidence: Evidence): boolean {
  const own = ownReading(evidence, plan.type === "date" ? ORDERS : MARKS);
  return own === undefined && dependsOnReading(plan, evidence);
}

function typeOf({ rules, evidence }: Witness, asNumber: number, asDate: number): Plan["type"] {
  if (rules.type) return rules.type === "integer" ? "number" : rules.type;
  const total = evidence.count();
  const numbers = evidence.count((fit) => fit & asNumber);
  const dates = evidence.count((fit) => fit & asDate);
  if (rules.strayAsMissing) return dates > numbers ? "date" : "number";
  if (evidence.holdsAddresses) return "text";
  if (numbers === total) return evidence.count((fit) => fit & FITS.code) > 0 ? "text" : "number";
  return dates === total ? "date" : "text";
}

/** The one of two readings that more of the column's values fit. */
function ownReading<Reading extends DecimalMark | DateOrder>(
  evidence: Evidence,
  readings: readonly Reading[],
): Reading | undefined {
  const [first, second] = readings.map((reading) => evidence.count((fit) => fit & FITS[reading]));
  return first === second ? undefined : readings[first > second ? 0 : 1];
}

/** The reading of the columns that wholly fit just one, if they agree. */
function agreedReading<Reading extends DecimalMark | DateOrder>(
  witnesses: readonly Witness[],
  readings: readonly Reading[],
): Reading | undefined {
  const found = new Set<Reading>();
  for (const { evidence } of witnesses) {
    const own = evidence.holdsAddresses ? undefined : ownReading(evidence, readings);
    if (own && evidence.count((fit) => fit & FITS[own]) === evidence.count()) found.add(own);
  }
  return found.size === 1 ? [...found][0] : undefined;
}
