import { type DateOrder, DAY, monthNamed, parseDate } from "../../data/values/dates";

/** A time in a line of a log, and where it stands. */
export interface Stamp {
  time: number;
  start: number;
  end: number;
}

/** A date that begins later than this is part of what the line says. */
const LATEST_STAMP = 60;

const CLOCK = String.raw`\d\d?:\d\d:\d\d(?:[.,]\d+)?`;
const ZONE = String.raw`(?: ?(?:Z|UTC|GMT)\b| ?[+-]\d\d:?\d\d\b)?`;
const NUMERIC = new RegExp(
  String.raw`(?<!\w)\d{1,4}([-/.])(?:\d\d?|[a-z]{3})\1\d{1,4}[T :]\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m\b)?${ZONE}`,
  "i",
);
/** As syslog, `date` and Apache's error log write it. */
const NAMED = new RegExp(
  String.raw`(?<!\w)(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) )?([A-Z][a-z]{2}) {1,2}(\d\d?) (${CLOCK})( [AP]M)?(?:(?: [A-Z]{3,4})? ((?:19|20)\d\d)\b)?`,
);

/** The first time near the start of a line. One without a year is the latest that is not after `now`. */
export function findStamp(line: string, now: number, order?: DateOrder): Stamp | undefined {
  const start = line.slice(0, 2 * LATEST_STAMP);
  const [numeric, named] = [NUMERIC.exec(start), NAMED.exec(start)];
  const match = numeric && !(named && named.index < numeric.index) ? numeric : named;
  if (!match || match.index > LATEST_STAMP) return undefined;
  const time = match === numeric ? numericTime(match[0], order) : namedTime(match, now);
  if (Number.isNaN(time)) return undefined;
  return { time, start: match.index, end: match.index + match[0].length };
}

function numericTime(text: string, order: DateOrder | undefined): number {
  const spaced = text.replace(/^([^: T]+\/\d{4}):/, "$1 "); // web servers write 10/Oct/2000:13:55
  const time = parseDate(spaced, order);
  return Number.isNaN(time) && !order ? parseDate(spaced, "mdy") : time;
}

function namedTime([, month, day, clock, half = "", year]: RegExpExecArray, now: number): number {
  const inYear = (given: number | string): number =>
    parseDate(`${given}-${monthNamed(month)}-${day} ${clock}${half}`);
  if (year) return inYear(year);
  const latest = now + DAY; // the log's zone is unknown
  const thisYear = new Date(latest).getUTCFullYear();
  return inYear(thisYear) <= latest ? inYear(thisYear) : inYear(thisYear - 1);
}
