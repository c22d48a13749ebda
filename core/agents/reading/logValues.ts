// The named values in the text of a log line.

const TIME_UNITS = { ns: 1e-6, us: 1e-3, µs: 1e-3, ms: 1, s: 1e3, sec: 1e3, min: 6e4, h: 36e5 };
/** Durations become milliseconds and sizes bytes, so that `1.2s` is more than `900ms`. */
const UNITS = new Map([
  ...Object.entries(TIME_UNITS),
  ...Object.entries({ B: 1, kB: 1e3, KB: 1e3, MB: 1e6, GB: 1e9, TB: 1e12 }),
  ...Object.entries({ KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30, TiB: 2 ** 40 }),
  ...["%", "°C", "°F", "C", "F", "V", "W", "kW", "Hz", "rpm"].map((unit) => [unit, 1] as const),
]);
const LONGEST_SEARCHED = 4096;

/** Words that join a name to its number. */
const LINKS = ["is", "was", "at", "of", "in", "to", "after"];
const NAME = String.raw`(?<![\w./?&-])([A-Za-z_][\w.-]{0,39})`;
const NUMBER = String.raw`(-?\d+(?:\.\d+)?)`;
const UNIT = `(${[...UNITS.keys()].join("|")})`;
const AMOUNT = new RegExp(`^${NUMBER}${UNIT}$`);
const PAIR = new RegExp(String.raw`${NAME}=(?:"((?:[^"\\]|\\.)*)"|(\S*))`, "g");
const WORD_AND_NUMBER = new RegExp(
  String.raw`${NAME}(?: ?[:=] ?| (?:(?:${LINKS.join("|")}) )?)${NUMBER}(?: ?${UNIT})?(?![\w:/-]|[.,]\d)`,
  "g",
);

/** Without a unit it may be an identifier, whose zeros and last digits a number would lose. */
function amountOf(number: string, unit = ""): number | string {
  if (!unit && /^(?:0\d+|\d{16,})$/.test(number)) return number;
  return Number((Number(number) * (UNITS.get(unit) ?? 1)).toPrecision(15));
}

/** Each `name=value` and `name="some words"`. */
export function* pairsIn(text: string): Generator<[string, string | number]> {
  if (!text.includes("=")) return;
  for (const [, name, inQuotes, bare] of text.slice(0, LONGEST_SEARCHED).matchAll(PAIR)) {
    const value = inQuotes?.replace(/\\(["\\])/g, "$1") ?? bare.replace(/[,;.)\]}]{1,3}$/, "");
    const amount = AMOUNT.exec(value);
    yield [name, amount ? amountOf(amount[1], amount[2]) : value];
  }
}

/**
 * Each number that follows a word, as in `took 120 ms`, `load: 0.9` and `usage at 93%`. A time
 * that follows no word of its own, as in `GET /cart in 35ms`, is the `duration`.
 */
export function* numbersIn(text: string): Generator<[string, number | string]> {
  for (const [, name, number, unit] of text.slice(0, LONGEST_SEARCHED).matchAll(WORD_AND_NUMBER)) {
    if (!LINKS.includes(name)) yield [name, amountOf(number, unit)];
    else if (unit in TIME_UNITS) yield ["duration", amountOf(number, unit)];
  }
}
