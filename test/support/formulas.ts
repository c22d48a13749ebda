// Random rows, and random formulas over them, each with its meaning in pandas.
import type { Random } from "../../core/base/random";

type Kind = "N" | "T" | "D" | "B";
/** `$N`, `$T`, `$D` and `$B` stand for a number, a text, a date and a Boolean, as `{0}` does in Python. */
type Template = [formula: string, pandas: string, inOnnx?: false];

const TEMPLATES: Record<Kind, Template[]> = {
  N: [
    ...["+", "-", "*"].map((sign): Template => [`($N ${sign} $N)`, `({0} ${sign} {1})`]),
    ["($N / $N)", "finite({0} / {1})"],
    ["($N % $N)", "finite(np.fmod({0}, {1}))"],
    ["(- $N)", "(-{0})"],
    ["abs($N)", "{0}.abs()"],
    ["sign($N)", "np.sign({0})"],
    ["sqrt($N)", "finite(np.sqrt({0}))"],
    ...["floor", "ceil", "trunc"].map((name): Template => [`${name}($N)`, `np.${name}({0})`]),
    ["round($N)", "rounded({0}, 0, 'ROUND_HALF_UP')"],
    ["round($N, 2)", "rounded({0}, 2, 'ROUND_HALF_UP')"],
    ["round($N, -1)", "rounded({0}, -1, 'ROUND_HALF_UP')"],
    ["roundEven($N, 1)", "rounded({0}, 1, 'ROUND_HALF_EVEN')", false],
    ["floorMod(n, 3)", "(n % 3)"],
    ["min($N, $N, 2)", "np.minimum(np.minimum({0}, {1}), 2)"],
    ["max($N, $N)", "np.maximum({0}, {1})"],
    ["clamp($N, -1, 3)", "{0}.clip(-1, 3)"],
    ["coalesce($N, $N)", "{0}.fillna({1})"],
    ["($B ? $N : $N)", "choose({0}, {1}, {2})"],
    ["($B ? null : $N)", "choose({0}, a * np.nan, {1})"],
    ...["year", "month", "day", "hour", "minute", "second"].map((part): Template => [
      `${part}($D)`,
      `number({0}.dt.${part})`,
    ]),
    ["weekday($D)", "number({0}.dt.dayofweek + 1)"],
    ["dayOfYear($D)", "number({0}.dt.dayofyear)"],
    ["($D - $D)", "(({0} - {1}) / pd.Timedelta('1s'))"],
    ["daysBetween($D, $D)", "number(({1}.dt.normalize() - {0}.dt.normalize()).dt.days)"],
    ["yearsBetween($D, $D)", "age({0}, {1})"],
    ["length($T)", "number({0}.str.len())", false],
    ['indexOf($T, "o")', "number({0}.str.find('o'))", false],
    ['split($T, "o").size()', "number({0}.str.count('o') + 1)", false],
  ],
  T: [
    ["($B ? $T : $T)", "choose({0}, {1}, {2})"],
    ["coalesce($T, $T)", "{0}.fillna({1})"],
    ["concat($T, $T)", "({0} + {1})"],
    ["toString($B)", "{0}.astype('string').str.lower()"],
    ["toUpperCase($T)", "{0}.str.upper()", false],
    ["$T.toLowerCase()", "{0}.str.lower()", false],
    ['replace($T, "o", "0")', "{0}.str.replace('o', '0')", false],
    ["substring($T, 1, 3)", "{0}.str[1:3].where(({0}.str.len() >= 3).fillna(False))", false],
  ],
  D: [
    ["addDays($D, n)", "({0} + pd.to_timedelta(n, unit='D'))"],
    ["addHours($D, 7.5)", "({0} + pd.Timedelta('450min'))"],
    ["($D - 90)", "({0} - pd.Timedelta('90s'))"],
    ["addMonths($D, 13)", "({0} + pd.DateOffset(months=13))", false],
    ["($B ? $D : $D)", "choose({0}, {1}, {2})"],
  ],
  B: [
    ...["<", "<=", ">", ">=", "==", "!="].map((sign): Template => [
      `($N ${sign} $N)`,
      `known({0} ${sign} {1}, {0}, {1})`,
    ]),
    ["($T == $T)", "known({0} == {1}, {0}, {1})"],
    ["($T != $T)", "known({0} != {1}, {0}, {1})"],
    ["($T < $T)", "known({0} < {1}, {0}, {1})", false],
    ["($D < $D)", "known({0} < {1}, {0}, {1})"],
    ["($B and $B and $B)", "({0} & {1} & {2})"],
    ["($B or $B)", "({0} | {1})"],
    ["(not $B)", "(~{0})"],
    ["($N == null)", "{0}.isna().astype('boolean')"],
    ["($T != null)", "{0}.notna().astype('boolean')"],
    ['["north", "x.y"].contains($T)', "{0}.isin(['north', 'x.y']).astype('boolean')"],
    ['contains($T, ".")', "{0}.str.contains('.', regex=False)"],
    ['startsWith($T, "no")', "{0}.str.startswith('no')"],
    ['endsWith($T, "th")', "{0}.str.endswith('th')"],
    ['equalsIgnoreCase($T, "NORTH")', "({0}.str.lower() == 'north')"],
  ],
};

/** These differ in their last digit from one library to another, so nothing is built on them. */
const INEXACT: Template[] = [
  ..."log log10 log2 exp sin cos tanh sinh cosh"
    .split(" ")
    .map((name): Template => [`${name}($N)`, `finite(np.${name}({0}))`]),
  ["pow($N, $N)", "finite(({0} ** {1}).where({0}.notna() & {1}.notna()))"],
  ["hypot($N, $N)", "np.hypot({0}, {1})"],
  ["toDegrees(toRadians($N) + PI)", "({0} + 180)"],
];

const LEAVES: Record<Kind, Template[]> = {
  N: ["a", "b", "n", "a", "b"].map((name): Template => [name, name]).concat([["2.5", "same(2.5)"]]),
  T: [
    ["s", "s"],
    ["t", "t"],
    ['"north"', "same('north').astype('string')"],
  ],
  D: [
    ["d", "d"],
    ["e", "e"],
    ['date("2024-02-29")', "same(pd.Timestamp('2024-02-29'))"],
  ],
  B: [
    ["(a > 1)", "known(a > 1, a)"],
    ['(s == "north")', "(s == 'north')"],
    ["(n < b)", "known(n < b, n, b)"],
  ],
};

export interface DrawnFormula {
  text: string;
  pandas: string;
  inOnnx: boolean;
}

const picker =
  (random: Random) =>
  <Item>(items: readonly Item[]) =>
    items[random.below(items.length)];

/** One formula with each template on top. */
export function drawFormulas(random: Random): DrawnFormula[] {
  const pick = picker(random);
  function fill([formula, pandas, inOnnx = true]: Template, depth: number): DrawnFormula {
    const parts: DrawnFormula[] = [];
    const text = formula.replace(/\$([NTDB])/g, (_, kind: Kind) => {
      const from = depth > 0 && random.next() < 0.6 ? TEMPLATES : LEAVES;
      // What ONNX has a form for is built only of such parts, so that each form is tried.
      const fitting = from[kind].filter((template) => !inOnnx || template[2] !== false);
      parts.push(fill(pick(fitting), depth - 1));
      return parts.at(-1)!.text;
    });
    return { text, pandas: pandas.replace(/\{(\d)\}/g, (_, at) => parts[at].pandas), inOnnx };
  }
  return [
    ...Object.values(TEMPLATES)
      .flat()
      .map((each) => fill(each, 2)),
    ...INEXACT.map((each) => fill(each, 0)),
  ];
}

/** Calls that look back, over every kind of window, group and time. */
export function drawHistory(random: Random, inTime = [", time = d", ""]): DrawnFormula[] {
  const pick = picker(random);
  const STATISTICS = {
    Mean: "mean",
    Sum: "sum",
    Min: "min",
    Max: "max",
    Count: "count",
    Std: "std",
    Variance: "var",
  };
  return inTime.flatMap((time) =>
    ["", "s", "[s, n > 0]"].flatMap((by) => {
      const keys = { "": "[]", s: "[s]" }[by] ?? "[s, known(n > 0, n)]";
      const drawn = (call: string, pandas: string, x = "a"): DrawnFormula => ({
        text: `${call}${by && `, by = ${by}`}${time})`,
        pandas: `over(${x}, ${keys}, ${time ? "d" : "None"}, lambda x: x.${pandas})`,
        inOnnx: false,
      });
      const rows = pick([1, 2, 5]);
      return [
        drawn(`lag(a, ${rows}`, `shift(${rows})`),
        drawn("lag(t", "shift()", "t"),
        drawn(`delta(a, ${rows}`, `diff(${rows})`),
        ...Object.entries(STATISTICS).flatMap(([name, own]) => [
          drawn(`rolling${name}(a, ${rows + 1}`, `rolling(${rows + 1}).${own}()`),
          drawn(`rolling${name}(a, 9, least = ${rows}`, `rolling(9, min_periods=${rows}).${own}()`),
          drawn(`rolling${name}(a`, `expanding().${own}()`),
          ...(time ? [drawn(`rolling${name}(a, "400d"`, `rolling('400D').${own}()`)] : []),
        ]),
      ];
    }),
  );
}

export function drawRows(random: Random, count: number) {
  const pick = picker(random);
  const orGap = <Value>(value: Value) => (random.next() < 0.12 ? null : value);
  const EDGES = [
    "1969-12-31T23:59:59",
    "2000-02-29T00:00:00",
    "1900-03-01T12:00:00",
    "2024-12-31T06:30:00",
  ];
  const date = () =>
    random.next() < 0.2
      ? pick(EDGES)
      : new Date(random.below(2e9) * 1000).toISOString().slice(0, 19);
  const word = () => pick(["north", "North", "south", "x.y", "no", "Öl"]);
  return Array.from({ length: count }, () => ({
    a: orGap(pick([0, 1, -0.5, 1.005, 2.5, 25, random.below(2000) / 100])),
    b: orGap(pick([0, -2, 0.25, 3, random.next()])),
    n: orGap(random.below(9) - 4),
    ...{ s: orGap(word()), t: orGap(word()), d: orGap(date()), e: orGap(date()) },
  }));
}
