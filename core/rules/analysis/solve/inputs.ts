// The values that an input can take, and those worth trying.
import { DAY } from "../../../data";
import type { Bounds, Scalar } from "../../../formula";
import type { FlatInput } from "../flatten/flat";
import { type Node, opOf } from "./graph";

const SIZES: Partial<Record<FlatInput["type"], number>> = {
  integer: Number.MAX_SAFE_INTEGER,
  double: Number.MAX_VALUE,
  date: 8.64e15,
};
/** Examples keep to years of four digits, which can be read again. */
export const READABLE_DATES = [Date.UTC(1000, 0), Date.UTC(9999, 11, 31)] as const;
const USUAL_DATE = Date.UTC(2024, 0);
const MOST_LISTED = 256;

export function boundsOf({ type, domain }: FlatInput): Bounds {
  if (type === "boolean") return { low: 0, high: 1, isWhole: true, values: [0, 1] };
  const size = SIZES[type] ?? Infinity;
  const isWhole = type === "integer" || type === "date";
  if (!domain) return { low: -size, high: size, isWhole };
  if (domain.kind === "categorical") return { low: -size, high: size, values: domain.values };
  if (domain.kind === "discrete") {
    const values = domain.values.filter((value) => !isWhole || Number.isInteger(value));
    const [low, high] = [Math.min(...values, size), Math.max(...values, -size)];
    return { low, high, values, isWhole: values.every(Number.isSafeInteger) };
  }
  const [low, high] = [Math.max(domain.low, -size), Math.min(domain.high, size)];
  if (!isWhole) return { low, high };
  const [first, last] = [Math.ceil(low), Math.floor(high)];
  const length = last - first + 1;
  const values = length <= MOST_LISTED ? Array.from({ length }, (_, at) => first + at) : undefined;
  return { low: first, high: last, isWhole, values };
}

export function accepts(input: FlatInput, value: Scalar): boolean {
  if (Number.isNaN(value)) return true;
  const { type, domain } = input;
  if (domain && domain.kind !== "continuous") return (domain.values as Scalar[]).includes(value);
  if (type === "string") return typeof value === "string";
  if (type === "boolean") return value === 0 || value === 1;
  const number = Number(value);
  if (type === "date" && !(number >= READABLE_DATES[0] && number <= READABLE_DATES[1]))
    return false;
  if ((type === "integer" || type === "date") && !Number.isSafeInteger(number)) return false;
  return Number.isFinite(number) && (!domain || (number >= domain.low && number <= domain.high));
}

/** For each input, the constants that meet it, or meet something that is computed from it alone. */
export function landmarksOf(nodes: readonly Node[]): Map<Node, Set<Scalar>> {
  const landmarks = new Map<Node, Set<Scalar>>();
  const sources = new Map<Node, Node>();
  for (const node of nodes) {
    if (node.input) {
      sources.set(node, node);
      landmarks.set(node, new Set());
    }
    const varying = node.args.filter(({ constant }) => constant === undefined);
    const source = varying.length > 0 ? sources.get(varying[0]) : undefined;
    if (!source || varying.some((arg) => sources.get(arg) !== source)) continue;
    if (node.type !== "flag") sources.set(node, source);
    const isTest = /^(eq|ne|[lg][te]|isIn)$/.test(opOf(node)) && varying[0] === source;
    if (source.type !== "text" && !isTest) continue;
    for (const { constant } of node.args)
      if (constant !== undefined && !Number.isNaN(constant)) landmarks.get(source)!.add(constant);
  }
  return landmarks;
}

/** What an input is where nothing says otherwise. */
export function usualValue(input: FlatInput, landmarks: Iterable<Scalar> = []): Scalar {
  const { type, domain } = input;
  const { low, high, values } = boundsOf(input);
  if (domain?.kind !== "continuous" && values) return values.at(0) ?? NaN;
  if (type === "string") return "other";
  const marks = [...landmarks].map(Number).sort((a, b) => a - b);
  const middle = domain ? low / 2 + high / 2 : marks.at(marks.length >> 1);
  if (type === "date") return Math.floor((middle ?? USUAL_DATE) / DAY) * DAY;
  const wanted = middle || (domain ? 0 : 1);
  const tries = [1, 2, 3].map((digits) => Number(wanted.toPrecision(digits)));
  return [...tries, Math.round(wanted), wanted, low].find((each) => accepts(input, each)) ?? NaN;
}

const MOST_VARIED = 12;
const LONGEST_MADE = 10_000;

/** Readable texts that are likely to fall on both sides of tests with these constants. */
export function textsAround(landmarks: Iterable<Scalar>): string[] {
  const all = [...landmarks];
  const words = all.filter((mark) => typeof mark === "string");
  const few = words.slice(0, MOST_VARIED);
  const numbers = all.filter((mark) => typeof mark === "number").slice(0, MOST_VARIED);
  const lengths = numbers
    .flatMap((size) => [size - 1, size, size + 1])
    .filter((size) => Number.isInteger(size) && size > 0 && size <= LONGEST_MADE);
  const varied = few.flatMap((word) => [
    word.toLowerCase(),
    word.toUpperCase(),
    `${word}x`,
    `x${word}`,
    ` ${word}`,
    ...(few.length <= 4 ? few.map((other) => word + other) : []),
  ]);
  const sized = lengths.flatMap((size) =>
    ["", ...few.slice(0, 3)].flatMap((word) => [word.padEnd(size, "x"), word.padStart(size, "x")]),
  );
  const pairs = few.slice(0, 4).flatMap((word, _, some) => some.map((other) => [word, other]));
  for (const size of lengths)
    for (const [word, other] of pairs) sized.push(word.padEnd(size - other.length, "x") + other);
  const numerals = numbers.flatMap((number) => [number - 1, number, number + 1].map(String));
  return [...new Set(["other", ...words, ...varied, ...sized, ...numerals, "another", "", " "])];
}
