import {
  DATE_ORDERS,
  dateOf,
  DAY,
  formatDate,
  monthNamed,
  parseDate,
  splitDate,
  ZONE,
} from "../../data";

/** A time in a line of a log, and where it stands. */
export interface Stamp {
  /** ISO 8601, or as it is written if its order is for the whole column to settle. */
  time: string;
  start: number;
  end: number;
}

/** A date that begins later than this is part of what the line says. */
const LATEST_STAMP = 60;

const CLOCK = String.raw`\d\d?:\d\d:\d\d(?:[.,]\d+)?`;
const NUMERIC = new RegExp(
  String.raw`(?<!\w)\d{1,4}([-/.])(?:\d\d?|[A-Za-z]{3})\1\d{1,4}[Tt :]\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp][Mm]\b)?`,
);
/** As syslog, `date` and Apache's error log write it. */
const NAMED = new RegExp(
  String.raw`(?<!\w)(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) )?([A-Z][a-z]{2}) {1,2}(\d\d?) (${CLOCK})( [AP]M)?(?:(?: ([A-Z]{3,4}|[+-]\d{4}))? ((?:19|20)\d\d)\b)?`,
);
/** Hours alone, such as `-12`, are a zone only if no space comes before them. */
const ZONE_AFTER = new RegExp(String.raw`^(?! [+-]\d\d(?![\d:]))(?: ?${ZONE})(?![\w=])`);

/** The first time near the start of a line. One without a year is the latest that is not after `now`. */
export function findStamp(line: string, now: number): Stamp | undefined {
  const start = line.slice(0, 2 * LATEST_STAMP);
  const [numeric, named] = [NUMERIC.exec(start), NAMED.exec(start)];
  const match = numeric && !(named && named.index < numeric.index) ? numeric : named;
  if (!match || match.index > LATEST_STAMP) return undefined;
  const end = match.index + match[0].length;
  const zone = ZONE_AFTER.exec(line.slice(end, end + LATEST_STAMP))?.[0] ?? "";
  // Web servers write 10/Oct/2000:13:55.
  const text =
    match === numeric ? match[0].replace(/^([^: T]+\/\d{4}):/, "$1 ") : namedTime(match, now);
  const isZoned = splitDate(text + zone) !== undefined;
  const time = spell(isZoned ? text + zone : text);
  return time ? { time, start: match.index, end: end + (isZoned ? zone.length : 0) } : undefined;
}

function spell(text: string): string | undefined {
  const written = splitDate(text);
  const time = written && DATE_ORDERS.map((order) => dateOf(written, order)).find(Number.isFinite);
  if (!written || time === undefined) return undefined;
  return written.isOpen ? text : formatDate(time, true, written.zone !== undefined);
}

function namedTime(
  [, month, day, clock, half = "", zone = "", year]: RegExpExecArray,
  now: number,
): string {
  const inYear = (given: number | string): string =>
    `${given}-${monthNamed(month)}-${day} ${clock}${half}`;
  if (year) return splitDate(`${inYear(year)} ${zone}`) ? `${inYear(year)} ${zone}` : inYear(year);
  const latest = now + DAY; // the log's zone is unknown
  const thisYear = new Date(latest).getUTCFullYear();
  return inYear(parseDate(inYear(thisYear)) <= latest ? thisYear : thisYear - 1);
}
