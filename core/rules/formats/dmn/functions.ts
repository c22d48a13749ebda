/** FEEL's built-in functions. */
import { claimName, suggestName } from "../../../base";
import {
  ANY,
  arithmetic,
  BOOLEAN,
  call,
  choice,
  type Code,
  comparison,
  DATE,
  exact,
  fallible,
  type FeelType,
  inexact,
  infix,
  isDuration,
  isNull,
  listOf,
  method,
  MONTHS,
  negation,
  NULL,
  NUMBER,
  numberCode,
  orElse,
  settled,
  STRING,
  stringCode,
  typeText,
  whole,
} from "./code";
import { dateOf, durationOf } from "./dates";
import { braced, type Site } from "./draft";
import { conform, type Given, inPlaces, listCode } from "./values";

/** Blocks for what the rule language lacks: a head, then its rules. `T` is the type of the result. */
const STAND_INS = {
  complete: `T $(T items)
    for (Object item : items) { if (item == null) then return null; }
    return items.isEmpty() ? null : items;`,
  allOf: `T $(Boolean[] items)
    Boolean result = items == null ? null : true;
    for (Boolean item : items) { result = result and item; }
    return result;`,
  anyOf: `T $(Boolean[] items)
    Boolean result = items == null ? null : false;
    for (Boolean item : items) { result = result or item; }
    return result;`,
  productOf: `T $(Decimal[] items)
    Decimal result = items.size() > 0 ? 1 : null;
    for (Decimal item : items) { result *= item; }
    return result;`,
  joined: `T $(T first, T second)
    if (first == null or second == null) then return null;
    T result = first.slice(0);
    result.addAll(second);
    return result;`,
  countFrom: `T $(Decimal first, Decimal last)
    if (first == null or last == null) then return null;
    T result = [];
    for (Decimal step = 0; step <= abs(last - first); step += 1) { result.add(first < last ? first + step : first - step); }
    return result;`,
  textPart: `T $(String text, Integer start, Integer count)
    Integer from = start < 0 ? text.length() + start : start - 1;
    return orNull(text.substring(from, min(from + coalesce(count, text.length()), text.length())));`,
  listPart: `T $(T items, Integer start, Integer count)
    Integer from = start < 0 ? items.size() + start : start - 1;
    return orNull(items.slice(from, count == null ? items.size() : from + count));`,
  textBefore: `T $(String text, String part)
    return text.contains(part) ? text.substring(0, text.indexOf(part)) : "";`,
  textAfter: `T $(String text, String part)
    return text.contains(part) ? text.substring(text.indexOf(part) + part.length()) : "";`,
  textOf: `T $(String[] items, String separator)
    String[] known = items == null ? null : [];
    for (String item : items) { if (item != null) then known.add(item); }
    return known.join(coalesce(separator, ""));`,
  monthsBetween: `Decimal $(Date from, Date to)
    Integer months = 12 * (to.year() - from.year()) + to.month() - from.month();
    return months > 0 and to.day() < from.day() ? months - 1 : months < 0 and to.day() > from.day() ? months + 1 : months;`,
};

export function standIn(
  name: keyof typeof STAND_INS,
  type: FeelType,
  site: Site,
  ...values: Code[]
): Code {
  const { standIns, takenBlocks, blocks } = site.draft;
  const spelt = typeText(type, site.refuse);
  let block = standIns.get(name + spelt);
  if (!block) {
    standIns.set(name + spelt, (block = claimName(name, takenBlocks)));
    const text = STAND_INS[name].replace("$", block).replace(/\bT\b/g, () => spelt);
    const [head, ...rules] = text.split("\n");
    blocks.push(
      braced(
        head,
        site.at,
        rules.map((rule) => site.line(`: ${rule.trim()}`)),
      ),
    );
  }
  return call(block, type, ...values.map(settled));
}

/** Its parameters are `name:type`, with `?` after an optional one and `*` after a list of any length. */
type Builtin = [parameters: string, translate: (values: Code[], site: Site) => Code];

const TYPES: Record<string, FeelType> = {
  n: NUMBER,
  s: STRING,
  b: BOOLEAN,
  d: DATE,
  a: ANY,
  N: listOf(NUMBER),
  S: listOf(STRING),
  B: listOf(BOOLEAN),
  A: listOf(ANY),
};

const itemOf = ({ type }: Code): FeelType => (type.kind === "list" ? type.item : ANY);
const n = (value: number): Code => numberCode(String(value));
const shift = (scale: Code): Code => call("pow", NUMBER, exact(n(10)), scale);

const rounder = (name: string): Builtin => [
  "n:n, scale:n?",
  ([x, scale]) => {
    if (name.startsWith("round")) return call(name, NUMBER, exact(x), whole(scale ?? n(0)));
    if (!scale) return inexact(call(name, NUMBER, exact(x)));
    const rounded = inexact(call(name, NUMBER, arithmetic(x, "*", shift(scale))));
    return arithmetic(rounded, "/", shift(scale));
  },
];
const ofDouble = (name: string): Builtin => [
  "number:n",
  ([x]) => fallible(inexact(call(name, NUMBER, x))),
];
const ofText = (name: string, type: FeelType, more = ""): Builtin => [
  `string:s${more}`,
  ([text, ...rest]) => ({ ...method(text, name, type, ...rest), inexact: type === NUMBER }),
];
const statistic = (name: string): Builtin => [
  "list:N*",
  ([list], site) => ({
    ...method(standIn("complete", listOf(NUMBER), site, list), name, NUMBER),
    inexact: name === "std",
  }),
];
const extreme = (name: "min" | "max"): Builtin => [
  "list:A*",
  ([list], site) => {
    const item = itemOf(list);
    if (item.kind === "number") return statistic(name)[1]([list], site);
    const sorted = method(standIn("complete", listOf(item), site, list), "sorted", list.type);
    return method(sorted, name === "min" ? "first" : "last", item);
  },
];
const standing = (parameters: string, name: keyof typeof STAND_INS, type: FeelType): Builtin => [
  parameters,
  (values, site) => standIn(name, type, site, ...values),
];
const part = (name: "textPart" | "listPart", first: string): Builtin => [
  `${first}, start position:n, length:n?`,
  ([all, start, length], site) => {
    const type = name === "textPart" ? STRING : listOf(itemOf(all));
    return standIn(name, type, site, all, whole(start), length ? whole(length) : NULL);
  },
];
const named = (names: string, getter: string): Builtin => [
  "date:d",
  ([date]) => {
    const list = { text: JSON.stringify(names.split(" ")).replaceAll(",", ", "), type: ANY };
    return method(list, "get", STRING, infix(method(date, getter, NUMBER), "-", n(1), NUMBER));
  },
];
const remainder = (x: Code, divisor: Code): Code => {
  const rest = (value: Code): Code => infix(value, "%", divisor, NUMBER);
  return fallible(rest(arithmetic(rest(exact(x)), "+", divisor)));
};

/** A regular expression that stands for just one text. */
function plainPattern(pattern: Code, site: Site): Code {
  const { literal } = pattern;
  if (literal && /^(?:[^\\^$.|?*+()[\]{}]|\\\W)+$/.test(literal))
    return stringCode(literal.replace(/\\(.)/g, "$1"));
  return site.refuse(`The regular expression ${pattern.text} cannot be translated.`);
}

const FUNCTIONS: Record<string, Builtin> = {
  not: ["negand:b", ([x]) => negation(x)],
  "is defined": ["value:a", ([x]) => negation(isNull(x))],
  "get or else": ["value:a, default:a", ([x, fallback]) => orElse(x, fallback)],

  decimal: rounder("roundEven"),
  "round half up": rounder("round"),
  "round down": rounder("trunc"),
  floor: rounder("floor"),
  ceiling: rounder("ceil"),
  abs: ["n:n", ([x]) => call("abs", NUMBER, exact(x))],
  modulo: ["dividend:n, divisor:n", ([x, divisor]) => remainder(x, divisor)],
  odd: ["number:n", ([x]) => comparison(remainder(x, n(2)), "==", n(1))],
  even: ["number:n", ([x]) => comparison(remainder(x, n(2)), "==", n(0))],
  sqrt: ["number:n", ([x]) => fallible(call("pow", NUMBER, exact(x), n(0.5)))],
  log: ofDouble("log"),
  exp: ofDouble("exp"),
  number: ["from:a", ([x]) => fallible(call("toDecimal", NUMBER, x))],

  string: ["from:a", ([x]) => choice(isNull(x), NULL, call("toString", STRING, x))],
  "string length": ofText("length", NUMBER),
  "upper case": ofText("toUpperCase", STRING),
  "lower case": ofText("toLowerCase", STRING),
  trim: ofText("trim", STRING),
  contains: ofText("contains", BOOLEAN, ", match:s"),
  "starts with": ofText("startsWith", BOOLEAN, ", match:s"),
  "ends with": ofText("endsWith", BOOLEAN, ", match:s"),
  substring: part("textPart", "string:s"),
  "substring before": standing("string:s, match:s", "textBefore", STRING),
  "substring after": standing("string:s, match:s", "textAfter", STRING),
  "string join": [
    "list:S, delimiter:s?",
    ([list, separator], site) => standIn("textOf", STRING, site, list, separator ?? NULL),
  ],
  matches: [
    "input:s, pattern:s",
    ([text, pattern], site) => method(text, "contains", BOOLEAN, plainPattern(pattern, site)),
  ],
  split: [
    "string:s, delimiter:s",
    ([text, pattern], site) => method(text, "split", TYPES.S, plainPattern(pattern, site)),
  ],
  replace: [
    "input:s, pattern:s, replacement:s",
    ([text, pattern, replacement], site) =>
      /[$\\]/.test(replacement.literal ?? "")
        ? site.refuse(`The replacement ${replacement.text} cannot be translated.`)
        : method(text, "replace", STRING, plainPattern(pattern, site), replacement),
  ],

  count: ["list:A", ([list]) => inexact(method(list, "size", NUMBER))],
  sum: statistic("sum"),
  mean: statistic("mean"),
  median: statistic("median"),
  stddev: statistic("std"),
  min: extreme("min"),
  max: extreme("max"),
  product: standing("list:N*", "productOf", NUMBER),
  all: standing("list:B*", "allOf", BOOLEAN),
  any: standing("list:B*", "anyOf", BOOLEAN),
  "list contains": [
    "list:A, element:a",
    ([list, item]) => method(list, "contains", BOOLEAN, settled(item)),
  ],
  reverse: ["list:A", ([list]) => method(list, "reversed", list.type)],
  "distinct values": ["list:A", ([list]) => method(list, "distinct", list.type)],
  sublist: part("listPart", "list:A"),
  append: [
    "list:A, item:a...",
    ([list, ...items], site) => concatenated([list, listCode(items, undefined, site)], site),
  ],
  concatenate: ["list:A...", concatenated],
  union: [
    "list:A...",
    (lists, site) => {
      const all = concatenated(lists, site);
      return method(all, "distinct", all.type);
    },
  ],

  date: [
    "from:a, month:n?, day:n?",
    (values) =>
      values.length > 1
        ? fallible(call("date", DATE, ...values.map(whole)))
        : dateOf(values[0], false),
  ],
  "date and time": ["from:a", ([text]) => dateOf(text, true)],
  duration: ["from:s", ([text], site) => durationOf(text, site)],
  "years and months duration": [
    "from:d, to:d",
    (dates, site) => ({ ...standIn("monthsBetween", NUMBER, site, ...dates), type: MONTHS }),
  ],
  today: ["", () => call("today", DATE)],
  now: ["", () => call("now", DATE)],
  "day of year": ["date:d", ([date]) => inexact(method(date, "dayOfYear", NUMBER))],
  "day of week": named("Monday Tuesday Wednesday Thursday Friday Saturday Sunday", "dayOfWeek"),
  "month of year": named(
    "January February March April May June July August September October November December",
    "month",
  ),
};

function concatenated(lists: Code[], site: Site): Code {
  const items = lists.map((list): Code => ({ text: "", type: itemOf(list) }));
  const { type } = listCode(items, undefined, site);
  return lists.reduce((all, list) => standIn("joined", type, site, all, list));
}

export const FUNCTION_NAMES = Object.keys(FUNCTIONS);

export function callFunction(name: string, given: Given[], site: Site): Code {
  if (!Object.hasOwn(FUNCTIONS, name))
    site.refuse(`The function "${name}" cannot be translated.`, suggestName(name, FUNCTION_NAMES));
  const [signature, translate] = FUNCTIONS[name];
  const parameters = [...signature.matchAll(/(\w[\w ]*):(\w)([?*.]?)/g)];
  const last = parameters.at(-1);
  while (last?.[3] === "." && parameters.length < given.length) parameters.push(last);
  const checked = (code: Code, type: FeelType): Code => {
    if (isDuration(code.type)) site.refuse(`${name} cannot be translated for a duration.`);
    return type === TYPES.A && code.type.kind === "list" ? code : conform(code, type, site);
  };
  if (last?.[3] === "*" && given.length > 1) {
    const item = itemOf({ text: "", type: TYPES[last[2]] });
    const items = given.map(([, value]) => checked(value(item === ANY ? NUMBER : item), item));
    const isPlain = /^m(in|ax)$/.test(name) && items.every(({ type }) => type.kind === "number");
    if (isPlain) return call(name, NUMBER, exact(items[0]), ...items.slice(1));
    return translate([listCode(items, item === ANY ? undefined : item, site)], site);
  }
  const names = parameters.map(([, parameter]) => parameter);
  const values = inPlaces(name, names, given, site).flatMap((value, at) => {
    const [, parameter, letter, mark] = parameters[at];
    if (!value && mark !== "?") site.refuse(`${name} needs its ${parameter}.`);
    return value ? checked(value(TYPES[letter]), TYPES[letter]) : [];
  });
  return translate(values, site);
}
