// Lists whose items are each there or not, as a row decides.
import { type Formula, typeOf } from "../../../formula";
import type { BuiltinCall } from "./builtins";
import { asInteger, compute, sameValues, wordOf } from "./conversions";
import type { Cycle } from "./cycle";
import { FALSE, isNull, NULL, TRUE } from "./graph";
import type { Guarded, Plain, Thing, Value } from "./values";
import { appended, firstOf, isFormula, listed } from "./values";

type List = Thing & { kind: "list" | "pieces" };

export function newList(cycle: Cycle, values: readonly Value[]): Thing {
  const items = values.map((value) => ({ when: TRUE, value }));
  return { kind: "list", items: cycle.listCell(appended(undefined, items)) };
}

/** The index that each item would have, and last the size of the list. */
function placesOf({ graph }: Cycle, items: readonly Guarded[]): Formula[] {
  const places: Formula[] = [0];
  for (const { when } of items)
    places.push(graph.call("addIntegers", places.at(-1)!, graph.call("if", when, 1, 0)));
  return places;
}

export function itemAt(cycle: Cycle, list: List, index: Formula): Value {
  const { graph } = cycle;
  if (list.kind === "pieces") return compute(cycle, "piece", list.text, list.separator, index);
  const items = listed(cycle.read(list.items));
  const places = placesOf(cycle, items);
  const choices = items.map(({ when, value }, at) => ({
    when: graph.and(when, graph.holds(graph.call("eq", index, places[at]))),
    value,
  }));
  const isFound = graph.chain(
    "or",
    choices.map(({ when }) => when),
  );
  cycle.fail(graph.and(graph.isKnown(index), graph.not(isFound)));
  return firstOf(graph, choices, NULL);
}

/** A method of a list, if it has a form. */
export function callOnList(
  cycle: Cycle,
  call: BuiltinCall,
  list: List,
  [given]: Plain[],
): Value | undefined {
  const { graph } = cycle;
  const { id } = call;
  if (id === "List.get") return itemAt(cycle, list, given as Formula);
  if (list.kind === "pieces") {
    const { text, separator } = list;
    if (id === "List.first") return graph.call("piece", text, separator, 0);
    if (id === "List.last") return graph.call("lastPiece", text, separator);
    return id === "List.size" ? graph.call("pieceCount", text, separator) : undefined;
  }
  const change = (added: readonly Guarded[] | undefined): Value => {
    cycle.write(list.items, added && appended(list.items.held, added));
    return NULL;
  };
  if (id === "List.add") return change([{ when: TRUE, value: given }]);
  if (id === "List.clear") return change(undefined);
  if (id === "List.addAll")
    return !isFormula(given) && given.kind === "list"
      ? change(listed(cycle.read(given.items)))
      : undefined;

  const items = listed(cycle.read(list.items));
  const matches = (sought: Value = given, before?: number): Formula[] =>
    items
      .slice(0, before)
      .map(({ when, value }) => graph.and(when, sameValues(cycle, sought, [value])));
  switch (id) {
    case "List.size":
      return placesOf(cycle, items).at(-1);
    case "List.isEmpty":
      return graph.not(
        graph.chain(
          "or",
          items.map(({ when }) => when),
        ),
      );
    case "List.first":
      return firstOf(graph, items, NULL);
    case "List.last":
      return firstOf(graph, items.toReversed(), NULL);
    case "List.contains":
      if (!items.every(({ when }) => when === TRUE)) return graph.chain("or", matches());
      return sameValues(
        cycle,
        given,
        items.map(({ value }) => value),
      );
    case "List.containsAll": {
      if (isFormula(given) || given.kind !== "list") return undefined;
      const isMet = ({ when, value }: Guarded): Formula =>
        graph.or(graph.not(when), graph.chain("or", matches(value)));
      return graph.chain("and", listed(cycle.read(given.items)).map(isMet));
    }
    case "List.distinct": {
      const firsts = items.map(({ when, value }, at) => ({
        when: graph.and(when, graph.not(graph.chain("or", matches(value, at)))),
        value,
      }));
      return { kind: "list", items: cycle.listCell(appended(undefined, firsts)) };
    }
    case "List.indexOf": {
      const places = placesOf(cycle, items);
      return firstOf(
        graph,
        matches().map((when, at) => ({ when, value: places[at] })),
        -1,
      );
    }
    case "List.clone":
    case "List.reversed": {
      const copy = appended(undefined, id === "List.clone" ? items : items.toReversed());
      return { kind: "list", items: cycle.listCell(copy) };
    }
    case "List.join":
      return joined(cycle, items, given as Formula);
    default:
      return statistic(cycle, call, items);
  }
}

function joined(cycle: Cycle, items: readonly Guarded[], separator: Formula): Formula {
  const { graph } = cycle;
  let [text, anyBefore]: Formula[] = [{ text: "" }, FALSE];
  for (const { when, value } of items) {
    const word = wordOf(cycle, value);
    const longer = graph.call("concat", graph.call("concat", text, separator), word);
    text = graph.call("if", when, graph.call("if", anyBefore, longer, word), text);
    anyBefore = graph.or(anyBefore, when);
  }
  return text;
}

/** Of the known items. */
function statistic(
  cycle: Cycle,
  call: BuiltinCall,
  items: readonly Guarded[],
): Formula | undefined {
  const { graph } = cycle;
  const [owner, name] = call.id.split(".");
  const isExact = owner === "Decimal[]";
  const isNumber = (item: Guarded): item is Guarded<Formula> =>
    isFormula(item.value) &&
    (isNull(item.value) || ["number", isExact ? "decimal" : ""].includes(typeOf(item.value)));
  if (!["sum", "mean", "min", "max"].includes(name) || !items.every(isNumber)) return undefined;
  const values = items.map(({ when, value }) => graph.call("if", when, value, NULL));
  if (name === "min" || name === "max") {
    return values.reduce((best, value) => {
      const isBetter = graph.holds(graph.call(name === "min" ? "lt" : "gt", value, best));
      return graph.call("if", graph.or(graph.isUnknown(best), isBetter), value, best);
    }, NULL);
  }
  const total = values.reduce<Formula>(
    (sum, value) =>
      compute(cycle, isExact ? "addDecimals" : "add", sum, graph.call("coalesce", value, 0)),
    0,
  );
  if (name === "sum") return call.type.kind === "integer" ? asInteger(cycle, total) : total;
  const known = values.map((value) => ({ when: graph.isKnown(value), value }));
  const count = placesOf(cycle, known).at(-1)!;
  const divisor = graph.call("if", graph.call("gt", count, 0), count, NULL);
  return compute(cycle, isExact ? "divideDecimals" : "divide", total, divisor);
}
