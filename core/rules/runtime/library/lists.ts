import { isDecimal, LongDecimal, sum } from "../../../base";
import { fail } from "../errors";
import { checkIndex, checkLength, store } from "../operations/access";
import { order } from "../operations/checks";
import type { Runtime } from "../runtime";
import { describeValue, toText } from "../text";
import { sameItems, sameValue, type Value } from "../values";
import type { Library } from "./library";
import { checkStretch } from "./strings";

type List = Value[];

const indexOf = (list: List, item: Value): number => list.findIndex((v) => sameValue(v, item));
const unknownLast = (a: Value, b: Value): number => order(a, b) ?? +(a === null) - +(b === null);

function numbersIn(list: List): number[] {
  const stray = list.find((item) => item !== null && !isDecimal(item));
  if (stray !== undefined) fail(`The list holds ${describeValue(stray)}, which is not a number.`);
  return list.filter(isDecimal).map(Number);
}

/** A statistic that is unknown when too few items are known. */
function statistic(
  compute: (numbers: number[]) => number,
  least = 1,
): (list: List) => number | null {
  return (list) => {
    const numbers = numbersIn(list);
    return numbers.length < least ? null : compute(numbers);
  };
}

function median(numbers: number[]): number {
  const sorted = Float64Array.from(numbers).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function variance(numbers: number[]): number {
  const mean = sum(numbers) / numbers.length;
  return sum(numbers.map((x) => (x - mean) ** 2)) / (numbers.length - 1);
}

function distinct(list: List): List {
  const values = new Set<Value>();
  const objects = new Set<Value>();
  return list.filter((item) => {
    const [seen, key] =
      item instanceof Date
        ? [objects, item.getTime()]
        : item instanceof LongDecimal
          ? [objects, item.$decimal]
          : [values, item];
    return !seen.has(key) && seen.add(key);
  });
}

const PURE = {
  "List.size": (list: List) => list.length,
  "List.isEmpty": (list: List) => list.length === 0,
  "List.get": (list: List, index: number) => list[checkIndex(index, list.length)],
  "List.contains": (list: List, item: Value) => indexOf(list, item) >= 0,
  "List.indexOf": indexOf,
  "List.equals": sameItems,
  "List.median": statistic(median),
  "List.variance": statistic(variance, 2),
  "List.std": statistic((numbers) => Math.sqrt(variance(numbers)), 2),
  "List.first": (list: List) => list[0] ?? null,
  "List.last": (list: List) => list.at(-1) ?? null,
  "List.join": (list: List, separator: string) => list.map((item) => toText(item)).join(separator),
  "List.slice"(list: List, from: number, to: number = list.length) {
    checkStretch(from, to, list.length);
    return list.slice(from, to);
  },
  "List.sorted": (list: List) => list.toSorted(unknownLast),
  "List.reversed": (list: List) => list.toReversed(),
  "List.distinct": distinct,
  "List.sum": (list: List) => sum(numbersIn(list)),
  "List.min": statistic((numbers) => numbers.reduce((a, b) => Math.min(a, b))),
  "List.max": statistic((numbers) => numbers.reduce((a, b) => Math.max(a, b))),
  "List.mean": statistic((numbers) => sum(numbers) / numbers.length),
} satisfies Partial<Library<"lists">>;

export function listFunctions(runtime: Runtime): Library<"lists"> {
  function add(list: List, item: Value): void {
    checkLength(list.length + 1);
    list.push(item);
    runtime.probe?.append(list);
    runtime.changed(list, item);
  }

  function removeAt(list: List, index: number): Value {
    checkIndex(index, list.length);
    return runtime.change(list, () => list.splice(index, 1)[0]);
  }

  return {
    ...PURE,
    "List.add": add,
    "List.addAll"(list: List, items: List) {
      checkLength(list.length + items.length);
      for (const item of items.slice()) add(list, item);
    },
    "List.set": (list: List, index: number, item: Value) => store(runtime, list, index, item),
    "List.insert"(list: List, index: number, item: Value) {
      if (index === list.length) return add(list, item);
      checkIndex(index, list.length);
      runtime.change(list, () => list.splice(index, 0, item));
    },
    "List.remove"(list: List, item: Value) {
      const index = indexOf(list, item);
      if (index >= 0) removeAt(list, index);
      return index >= 0;
    },
    "List.removeAt": removeAt,
    "List.reverse": (list: List) => void runtime.change(list, () => list.reverse()),
    "List.clear": (list: List) => void runtime.change(list, () => (list.length = 0)),
    "List.sort": (list: List) => void runtime.change(list, () => list.sort(unknownLast)),
  };
}
