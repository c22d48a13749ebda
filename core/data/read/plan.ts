import type { Notation } from "../preparation";
import { DATE_ORDERS, type DateOrder } from "../values/dates";
import type { DecimalMark } from "../values/numbers";
import { type Codes, codesIn, isNaAValue, mayHoldLists } from "./codeClues";
import type { ColumnRules } from "./columnRules";
import { lastYearOf, likelyOrders, orderOfSeries } from "./dateClues";
import { ANY_NUMBER, type Evidence, FITS } from "./evidence";
import { notationOf, showsAccounting } from "./notations";
import { groupsToMerge } from "./spellings";

/** How to turn a column's raw values into typed ones. */
export interface Plan extends Ordering {
  type: "number" | "date" | "text";
  decimal: DecimalMark;
  /** The user or another column gave the mark, so it holds for values that come later too. */
  isMarkKnown: boolean;
  lastYear?: number;
  notation?: Notation;
  /** What the values are, if that keeps them text although they would pass for numbers. */
  codes?: Codes;
  /** Text, but at least half of it is numbers. */
  isMostlyNumbers: boolean;
  /** `NA` is a value, among the codes of countries or regions. */
  keepsNa: boolean;
  /** A workbook's real numbers, kept as text, get the decimal comma of the texts around them. */
  spellsComma: boolean;
  merges: [from: string, to: string][];
}

interface Ordering {
  dateOrder: DateOrder;
  /** The orders that fit as well as any, and give different days. */
  orders: DateOrder[];
  /** What chose among them. Absent if nothing did, or if there was no need. */
  orderedBy?: "user" | "values" | "columns" | "series" | "dots";
}

export interface Witness {
  rules: ColumnRules;
  evidence: Evidence;
}

/** Plans for all columns: one that fits several readings follows those that settle theirs. */
export function makePlans(witnesses: readonly Witness[], delimiter: string | undefined): Plan[] {
  const marks = witnesses.map(({ evidence }) =>
    mayHoldLists(evidence) ? undefined : wholeMark(evidence),
  );
  const around = { hasPoints: marks.includes("."), hasCommas: marks.includes(","), delimiter };
  const allCodes = witnesses.map(({ rules, evidence }) =>
    rules.type || rules.strayAsMissing
      ? undefined
      : codesIn(rules.name, evidence, {
          ...around,
          hasCommas: around.hasCommas || rules.decimal === ",",
        }),
  );
  const fileMark = soleOf(
    witnesses.map(({ evidence }, at) => (allCodes[at] ? undefined : wholeMark(evidence))),
  );
  const orderings = orderingsOf(witnesses);
  const isNaMissing = witnesses.some(
    ({ evidence }) => evidence.hasNa && evidence.count((fit) => fit & ANY_NUMBER) > 0,
  );
  const isAccounts = witnesses.some(({ evidence }) => showsAccounting(evidence));
  return witnesses.map(({ rules, evidence }, at) => {
    const usualMark = fileMark ?? (delimiter === ";" ? "," : undefined) ?? rules.usual?.decimal;
    const decimal = rules.decimal ?? ownMark(evidence) ?? usualMark ?? ".";
    const ordering = orderings[at];
    const notation = notationOf({ rules, evidence }, isAccounts);
    const reading = { decimal, dateOrder: ordering.dateOrder, notation };
    const fitting = typeOf(
      { rules, evidence },
      fitFor({ ...reading, type: "number" }),
      fitFor({ ...reading, type: "date" }),
    );
    const type =
      allCodes[at] || (fitting === "date" && isUndecided(ordering) && !rules.type)
        ? "text"
        : fitting;
    const groups = type === "text" ? groupsToMerge(rules, evidence) : [];
    const isNaKnown = rules.usual?.keepNa ?? isNaAValue(rules.name, evidence, isNaMissing);
    return {
      ...ordering,
      type,
      decimal,
      notation,
      isMarkKnown: decimal === (rules.decimal ?? fileMark),
      lastYear:
        rules.lastYear ??
        rules.usual?.lastYear ??
        lastYearOf(evidence.dates, ordering.dateOrder, rules.name),
      codes: allCodes[at],
      isMostlyNumbers:
        type === "text" && 2 * evidence.count((fit) => fit & FITS[decimal]) >= evidence.count(),
      keepsNa: isNaKnown && !rules.missing.includes("NA"),
      spellsComma: decimal === "," && dependsOnMark(evidence),
      merges: groups.flatMap(([kept, ...others]) =>
        others.map((other): [string, string] => [other, kept]),
      ),
    };
  });
}

/** Whether a column that was read by `used` came out as it would have by `right`. */
export function givesSameValues(used: Plan, right: Plan, evidence: Evidence): boolean {
  if (used.type !== right.type) return false;
  if (used.type !== "text" && used.notation !== right.notation) return false;
  if (used.type === "number") return used.decimal === right.decimal || !dependsOnMark(evidence);
  if (used.type === "date")
    return used.dateOrder === right.dateOrder && used.lastYear === right.lastYear;
  return (
    (used.keepsNa === right.keepsNa || !evidence.hasNa) &&
    used.spellsComma === right.spellsComma &&
    JSON.stringify(used.merges) === JSON.stringify(right.merges)
  );
}

/** The bit of `FITS` that the values of a column of numbers or dates must have. */
export function fitFor({
  type,
  dateOrder,
  decimal,
  notation,
}: Pick<Plan, "type" | "dateOrder" | "decimal" | "notation">): number {
  if (type === "date") return FITS[dateOrder] | (notation === "months" ? FITS.month : 0);
  return FITS[decimal] | (notation === "accounting" ? FITS.dash : 0);
}

export const isUndecided = ({ orders, orderedBy }: Ordering): boolean =>
  orders.length > 1 && !orderedBy;

/** Whether the other decimal mark would change any value. */
export function dependsOnMark(evidence: Evidence): boolean {
  return (
    evidence.count(
      (fit) => fit & ANY_NUMBER && (fit & (ANY_NUMBER | FITS.ambiguous)) !== ANY_NUMBER,
    ) > 0
  );
}

/** The mark that more of the column's values fit. */
export function ownMark(evidence: Evidence): DecimalMark | undefined {
  const points = evidence.count((fit) => fit & FITS["."]);
  const commas = evidence.count((fit) => fit & FITS[","]);
  return points === commas ? undefined : points > commas ? "." : ",";
}

/** The mark of a column that wholly fits just one. */
function wholeMark(evidence: Evidence): DecimalMark | undefined {
  const own = evidence.holdsAddresses ? undefined : ownMark(evidence);
  return own && evidence.count((fit) => fit & FITS[own]) === evidence.count() ? own : undefined;
}

function typeOf({ rules, evidence }: Witness, asNumber: number, asDate: number): Plan["type"] {
  if (rules.exact && evidence.count((fit) => fit & FITS.long) > 0) return "text";
  if (rules.type) return rules.type === "integer" ? "number" : rules.type;
  const total = evidence.count();
  const numbers = evidence.count((fit) => fit & asNumber);
  const dates = evidence.count((fit) => fit & asDate);
  if (rules.strayAsMissing) return dates > numbers ? "date" : "number";
  if (evidence.holdsAddresses) return "text";
  if (numbers === total) return evidence.count((fit) => fit & FITS.code) > 0 ? "text" : "number";
  return dates === total ? "date" : "text";
}

/** The surer kinds of evidence come first, and what one column settles serves the others. */
function orderingsOf(witnesses: readonly Witness[]): Ordering[] {
  const all = witnesses.map(ownOrdering);
  const settle = (
    orderedBy: Ordering["orderedBy"],
    choose: (orders: DateOrder[], evidence: Evidence) => DateOrder | undefined,
  ): void =>
    all.forEach((ordering, at) => {
      const dateOrder = isUndecided(ordering)
        ? choose(ordering.orders, witnesses[at].evidence)
        : undefined;
      if (dateOrder && ordering.orders.includes(dateOrder))
        all[at] = { ...ordering, dateOrder, orderedBy };
    });
  const follow = (): void => {
    const holdsDates = ({ evidence }: Witness, order: DateOrder): boolean =>
      evidence.count((fit) => fit & FITS.open && fit & FITS[order]) > evidence.count() / 2;
    const settled = all.filter(
      ({ dateOrder, orderedBy }, at) => orderedBy && holdsDates(witnesses[at], dateOrder),
    );
    const shared = soleOf(settled.map(({ dateOrder }) => dateOrder));
    settle("columns", () => shared);
  };
  settle("columns", (_, { dates }) => dates.confirmed);
  follow();
  all.forEach((ordering, at) => {
    if (!isUndecided(ordering)) return;
    const orders = likelyOrders(witnesses[at].evidence.dates, ordering.orders);
    const isYearFirst = orders.length === 1 && orders[0] === "ymd";
    all[at] = isYearFirst ? { ...ordering, dateOrder: "ymd", orderedBy: "series" } : among(orders);
  });
  follow();
  // No country that writes points in a date puts the month first.
  settle("dots", (orders, { dates }) =>
    !orders.includes("ymd") && dates.turns.every((day) => day.isDotted) ? "dmy" : undefined,
  );
  settle("series", (orders, { dates }) => orderOfSeries(dates, orders));
  follow();
  return all.map((ordering, at) =>
    isUndecided(ordering)
      ? { ...ordering, orders: distinct(ordering.orders, witnesses[at].evidence) }
      : ordering,
  );
}

function ownOrdering({ rules, evidence }: Witness): Ordering {
  const counts = DATE_ORDERS.map((order) => evidence.count((fit) => fit & FITS[order]));
  const orders = DATE_ORDERS.filter((_, at) => counts[at] === Math.max(...counts));
  const isFixed = evidence.dates.turns.every((day) => !day.isOpen);
  // Year first is said of two-digit years, and has no bearing on a column such as 31/01/2024.
  const isMoot = rules.dateOrder === "ymd" && !isFixed && counts[2] === 0;
  const given = (isMoot ? undefined : rules.dateOrder) ?? rules.usual?.dateOrder;
  if (given) return { dateOrder: given, orders: isFixed ? [] : orders, orderedBy: "user" };
  return isFixed ? { dateOrder: "dmy", orders: [] } : among(orders);
}

function among(orders: DateOrder[]): Ordering {
  return { dateOrder: orders[0], orders, ...(orders.length === 1 && { orderedBy: "values" }) };
}

/** Without month first, where it gives the same days as day first: 01/01/2024 needs no order. */
function distinct(orders: DateOrder[], evidence: Evidence): DateOrder[] {
  const isSame = orders.includes("dmy") && evidence.count((fit) => fit & FITS.ambiguous) === 0;
  return orders.filter((order) => order !== "mdy" || !isSame);
}

/** The one value that is there, if there is just one. */
function soleOf<Value>(values: readonly (Value | undefined)[]): Value | undefined {
  const found = new Set(values.filter((value) => value !== undefined));
  return found.size === 1 ? [...found][0] : undefined;
}
