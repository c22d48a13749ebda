// What a variable holds during flattening: a formula, or a thing whose parts are formulas.
import type { SeriesTable } from "../../../data";
import { type Formula, typeOf } from "../../../formula";
import type { Period } from "../../language/builtins/timePeriod";
import type { Class } from "../../language/checked";
import type { FlatModel } from "./flat";
import { FALSE, type Graph, isNull, isSame, TRUE } from "./graph";
import type { Cell } from "./state";

export type Value = Plain | Pick;

export type Plain = Formula | Thing;

export type Thing =
  | { kind: "list"; items: Cell<Items> }
  /** The list that `split` gives. */
  | { kind: "pieces"; text: Formula; separator: Formula }
  | { kind: "struct"; type: Class; fields: Cell[] }
  | { kind: "this" }
  | { kind: "model"; name: string; model: FlatModel }
  | { kind: "table"; table: SeriesTable }
  /** Of a table. At most one `when` is true. */
  | { kind: "row"; table: SeriesTable; rows: Guarded<number>[] }
  | { kind: "period"; period: Period };

/** One of two values that no formula can choose between. */
interface Pick {
  kind: "pick";
  /** Greater than that of any pick inside it. */
  height: number;
  when: Formula;
  yes: Value;
  no: Value;
}

/** `when` is never unknown. */
export interface Guarded<Item = Value> {
  when: Formula;
  value: Item;
}

/** A list from its last item back, so that lists share their beginnings. */
export type Items = (Guarded & { before: Items; count: number }) | undefined;

export const isFormula = (value: Value): value is Formula =>
  typeof value === "number" || !("kind" in value);

const isPick = (value: Value): value is Pick => !isFormula(value) && value.kind === "pick";

/** Whether one operation can take both. */
export function areAlike(a: Formula, b: Formula): boolean {
  const kindOf = (formula: Formula): string => typeOf(formula).replace("decimal", "number");
  return isNull(a) || isNull(b) || typeOf(a) === typeOf(b) || kindOf(a) === kindOf(b);
}

export const isSameValue = (a: Value, b: Value): boolean =>
  a === b || (isFormula(a) && isFormula(b) && isSame(a, b));

/** `when` is never unknown. */
export function either(graph: Graph, when: Formula, yes: Value, no: Value): Value {
  if (when === FALSE) return no;
  if (when === TRUE || yes === no) return yes;
  if (isFormula(yes) && isFormula(no) && areAlike(yes, no)) return graph.call("if", when, yes, no);
  const height = 1 + Math.max(...[yes, no].map((side) => (isPick(side) ? side.height : 0)));
  return { kind: "pick", height, when, yes, no };
}

/** The value of the first whose `when` is true. */
export function firstOf(graph: Graph, choices: readonly Guarded[], otherwise: Value): Value {
  return choices.reduceRight(
    (rest, { when, value }) => either(graph, when, value, rest),
    otherwise,
  );
}

/** What a value may be. Just one `when` is true. */
export function choicesIn(graph: Graph, value: Value): Guarded<Plain>[] {
  if (!isPick(value)) return [{ when: TRUE, value }];
  const picks = new Set([value]);
  for (const { yes, no } of picks) for (const side of [yes, no]) if (isPick(side)) picks.add(side);
  const ways = new Map<Value, Formula[]>([[value, [TRUE]]]);
  const reach = (side: Value, when: Formula): unknown =>
    ways.get(side)?.push(when) ?? ways.set(side, [when]);
  for (const pick of [...picks].sort((a, b) => b.height - a.height)) {
    const reached = graph.chain("or", ways.get(pick)!);
    reach(pick.yes, graph.and(reached, pick.when));
    reach(pick.no, graph.and(reached, graph.not(pick.when)));
  }
  return [...ways].flatMap(([side, whens]) =>
    isPick(side) ? [] : { when: graph.chain("or", whens), value: side },
  );
}

export function appended(items: Items, added: readonly Guarded[]): Items {
  return added.reduce<Items>(
    (before, { when, value }) =>
      when === FALSE ? before : { when, value, before, count: (before?.count ?? 0) + 1 },
    items,
  );
}

/** In order, leaving out the beginning `after`. */
export function listed(items: Items, after?: Items): Guarded[] {
  const found: Guarded[] = [];
  for (let item = items; item && item !== after; item = item.before) found.push(item);
  return found.reverse();
}

function sharedStart(a: Items, b: Items): Items {
  while (a !== b) {
    if ((a?.count ?? 0) >= (b?.count ?? 0)) a = a!.before;
    else b = b!.before;
  }
  return a;
}

/** As `either`. Where `when` is true, `no` has the same items as `base`. */
export function eitherItems(graph: Graph, when: Formula, yes: Items, no: Items, base = no): Items {
  const only = (guard: Formula, items: Guarded[]): Guarded[] =>
    items.map((item) => ({ when: graph.and(guard, item.when), value: item.value }));
  if (sharedStart(yes, base) === base) return appended(no, only(when, listed(yes, base)));
  const start = sharedStart(yes, no);
  const others = only(graph.not(when), listed(no, start));
  return appended(start, [...only(when, listed(yes, start)), ...others]);
}
