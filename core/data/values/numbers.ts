export type DecimalMark = "." | ",";

/** A double keeps every number of this many digits. */
export const EXACT_DIGITS = 15;
const LONGEST_NUMBER = 400;
const CODES = "USD|EUR|GBP|CHF|JPY";
/** Before a number, `CAD12` would be a part's code, so these need a space. */
const OTHER_CODES =
  "AUD|BGN|BRL|CAD|CNY|CZK|DKK|HKD|HUF|INR|KRW|MXN|NOK|NZD|PLN|RON|RUB|SEK|SGD|UAH|ZAR";
const WORDS = String.raw`Kč|zł|kr\.?|Ft|lei|лв\.?|руб\.?|грн\.?|円|元|원`;
const CURRENCY = String.raw`(?:(?:US|AU|CA|NZ|HK|[ACRS])?\p{Sc}|${CODES}|(?:${OTHER_CODES}|kr\.?|Rs\.?|Rp\.?)(?=\s))`;
const DRESSED = new RegExp(
  String.raw`^(?:([+-])\s*)?(?:${CURRENCY}\s*(?:([+-])\s*)?)?([\d.,](?:[\d.,'’\s]*[\d.,])?)(?:[eE]([+-]?\d{1,4}))?(?:\s?(%)|\s?(?:\p{Sc}|${WORDS})|\s(?:${CODES}|${OTHER_CODES}))?(-?)$`,
  "u",
);

/** Digits in groups of three, or the Indian way (12,34,567), then an optional fraction. */
function digitsPattern(group: string, mark: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${group}'’\s])\d{3}(?:\2\d{3})*`;
  const indian = String.raw`[1-9]\d?(?:,\d\d)+,\d{3}`;
  return new RegExp(
    String.raw`^(\d*|${grouped}${group === "," ? `|${indian}` : ""})(?:[${mark}](\d*))?$`,
  );
}

const WITH_POINT = digitsPattern(",", ".");
const WITH_COMMA = digitsPattern(".", ",");
const BRACKETED = /^(\p{Sc}?)\s*\((.+)\)$/u;

/** A number as people write it, or NaN. */
export function parseNumber(text: string, decimal: DecimalMark = "."): number {
  const value = Number(numeralOf(text, decimal));
  return Number.isFinite(value) ? value : NaN;
}

/**
 * Plain digits with an exponent, from a number as people write it: thousands separators, exponents,
 * per cent, currency signs, and an accountant's brackets or trailing minus.
 */
export function numeralOf(text: string, decimal: DecimalMark = "."): string | undefined {
  if (text.length > LONGEST_NUMBER || /[A-Za-z]{4}|[@/:]/.test(text)) return undefined;
  const trimmed = /[−–！-～]|[.,]-/.test(text) ? inUsualSigns(text.trim()) : text.trim();
  const bracketed = BRACKETED.exec(trimmed);
  const match = DRESSED.exec(bracketed ? `-${bracketed[1]}${bracketed[2]}` : trimmed);
  if (!match) return undefined;
  const [, before = "", inside = "", body, exponent = 0, percent, after] = match;
  const sign = before + inside + after;
  const digits = (decimal === "." ? WITH_POINT : WITH_COMMA).exec(body);
  if (!digits || sign.length > 1) return undefined;
  const whole = digits[1].replace(/\D/g, "");
  // Moving the exponent keeps 1.1% exactly 0.011, which a division would not.
  return `${sign}${whole}.${digits[3] ?? ""}e${+exponent - (percent ? 2 : 0)}`;
}

function inUsualSigns(text: string): string {
  return text
    .replace(/[−–]/g, "-")
    .replace(/(?<=\d[.,])--?(?=\s?\D*$)/, "0") // a price such as 3,- is whole, not negative
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"));
}

const ANY_CURRENCY = new RegExp(`${CURRENCY}|${OTHER_CODES}|${WORDS}`, "u");

/** For exports to Python, which read by the same patterns. */
export const NUMBER_PATTERNS = { BRACKETED, DRESSED, WITH_POINT, WITH_COMMA, ANY_CURRENCY };

const SIGNS: Record<string, string> = {
  USD: "$",
  US$: "$",
  EUR: "€",
  GBP: "£",
  JPY: "¥",
  "￥": "¥",
  円: "¥",
  CZK: "Kč",
  PLN: "zł",
  HUF: "Ft",
  "kr.": "kr",
};

/** The currency of a number that `parseNumber` reads, by its sign where it has one. */
export function currencyOf(text: string): string | undefined {
  const written = ANY_CURRENCY.exec(text)?.[0];
  return written && (SIGNS[written] ?? written);
}

/** A dash in the place of a number, with any currency: `-`, `$ -`, `– Kč`. */
export function isDash(text: string): boolean {
  return text.length < 16 && /^\s*[-−–—]\s*$/.test(text.replace(ANY_CURRENCY, ""));
}

/** Digits that a number would not keep: `00123`, or a whole number past 2^53. */
export function isCode(text: string): boolean {
  if (/^[+-]?0\d+(?:[.,]\d+)?$/.test(text)) return true;
  return text.length > 15 && /^[+-]?\d+$/.test(text) && BigInt(text.replace("-", "")) > 2n ** 53n;
}

const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const ADDRESS = new RegExp(String.raw`^(?:\+\d(?:\s?\d){8,14}|${OCTET}(?:\.${OCTET}){3})$`);

/** Shaped like an international phone number or an IP address. One alone may well be a number. */
export function isAddress(text: string): boolean {
  return text.length > 6 && ADDRESS.test(text);
}
