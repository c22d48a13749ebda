import type { Value } from "../../data";
import type { LineFormat } from "./lineReader";
import { findStamp, type Stamp } from "./logStamp";
import { numbersIn, pairsIn } from "./logValues";

const LEVELS =
  "TRACE|DEBUG|INFO|NOTICE|WARNING|WARN|ERROR|ERR|SEVERE|CRITICAL|CRIT|FATAL|ALERT|EMERG|PANIC";
const FULL_LEVELS = new Map(Object.entries({ WARN: "WARNING", ERR: "ERROR", CRIT: "CRITICAL" }));
/** In capitals it stands alone. Otherwise it needs brackets or a colon: "no error" has no level. */
const LOUD_LEVEL = new RegExp(String.raw`(?<![\w=])(${LEVELS})(?![\w=])`);
const MARKED_LEVEL = new RegExp(
  String.raw`[[<](?:\w+:)?(${LEVELS}) *[\]>]|(?<![\w=])(${LEVELS}):`,
  "i",
);
const LEADING_LEVEL = new RegExp(String.raw`^[[<]?(?:${LEVELS}) *[\]>]?(?:[ :|-]+|$)`, "i");
const LEVEL_WORD = new RegExp(`^(?:${LEVELS}|DBUG|EROR)$`, "i");
const LATEST_LEVEL = 60;

const REQUEST = /^(\S+) \S+ \S+ \[[^\]]{20,30}\] "((?:[^"\\]|\\.){0,8000})" (\d{3}) (\d+|-)/;
const ONLY_PAIRS = /^[\w.]+=(?:"[^"]*"|\S*) [\w.]+=/;
// eslint-disable-next-line no-control-regex -- a terminal's colours begin with Escape
const COLOUR = /\u001b\[[\d;]*m/g;
const MOST_NAMES_OFFERED = 12;

/**
 * Reads a line of a text log as `time`, `level`, `message` and its named values. A line without a
 * time, such as one of a stack trace, has that of the line before. Of the numbers that merely
 * follow a word, only the `expected` ones become fields.
 */
export function logFormat(expected: readonly string[], now: () => number = Date.now): LineFormat {
  const fields = [
    { name: "time" },
    { name: "level", type: "text" },
    { name: "message", type: "text", isLiteral: true },
  ] as const;
  const sought = expected.filter((name) => !fields.some((field) => field.name === name));
  const carried = { time: null as string | null };

  function parse(coloured: string): Map<string, Value> {
    const line = coloured.replace(COLOUR, "");
    const stamp = findStamp(line, now());
    if (stamp) carried.time = stamp.time;
    const values = new Map([...pairsIn(line), ...requestIn(line)]) as Map<string, Value>;
    const said = ONLY_PAIRS.test(line) ? (values.get("msg") ?? values.get("message")) : undefined;
    const text = String(said ?? (stamp && !ONLY_PAIRS.test(line) ? without(stamp, line) : line));
    const level = levelOf(statedLevel(line, text, values.get("level") ?? values.get("lvl")), text);
    if (said !== undefined) values.delete("msg");
    if (sought.some((name) => !values.has(name))) {
      for (const [name, number] of numbersIn(text))
        if (sought.includes(name) && !values.has(name)) values.set(name, number);
    }
    const message = level ? text.replace(LEADING_LEVEL, "") : text;
    return values.set("time", carried.time).set("level", level).set("message", message.trim());
  }
  return { fields, carried, parse };
}

/** Whether a line begins as those of logs do, and not as a row of a table. */
export function isLogLine(coloured: string): boolean {
  const line = coloured.slice(0, 1000).replace(COLOUR, "");
  if (REQUEST.test(line) || ONLY_PAIRS.test(line)) return true;
  const stamp = findStamp(line, Date.now());
  const hasLevel = levelOf(undefined, line) !== null;
  if (!stamp) return hasLevel && /^\W?(?:[\d:.]+\]? )?\W?[a-z]+[\]:> ]/i.test(line);
  const [before, after] = [line.slice(0, stamp.start), line.slice(stamp.end)];
  if (/[,;\t]$|"$/.test(before) || /^[,;]/.test(after)) return false;
  return hasLevel || (/^\W?$/.test(before) && /^[^\t|]*\p{L}{2}/u.test(after));
}

/** The words that numbers follow most often, to offer as fields. */
export function namesOfNumbers(messages: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const message of messages)
    for (const [name] of numbersIn(message)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts.keys()]
    .sort((a, b) => counts.get(b)! - counts.get(a)!)
    .slice(0, MOST_NAMES_OFFERED);
}

/** A web server's access log. */
function requestIn(line: string): [string, Value][] {
  const [, client, request, status, bytes] = REQUEST.exec(line) ?? [];
  if (client === undefined) return [];
  return Object.entries({ client, request, status: +status, bytes: bytes === "-" ? 0 : +bytes });
}

function without({ start, end }: Stamp, line: string): string {
  const before = line.slice(0, start).replace(/[[(]$/, "");
  const after = line.slice(end).replace(/^[\])]?[\s:|-]*/, "");
  return before + after;
}

/** `level=…` is the line's level in a line of pairs, but not among the words of a message. */
function statedLevel(line: string, text: string, stated: Value): Value {
  if (stated === undefined || ONLY_PAIRS.test(line)) return stated;
  const before = text.slice(0, Math.max(0, text.search(/(?<![\w.])(?:level|lvl)=/)));
  return LEVEL_WORD.test(String(stated)) && levelOf(undefined, before) === null
    ? stated
    : undefined;
}

function levelOf(stated: Value, text: string): string | null {
  const start = text.slice(0, LATEST_LEVEL);
  const [first] = [LOUD_LEVEL.exec(start), MARKED_LEVEL.exec(start)]
    .filter((match) => match !== null)
    .sort((a, b) => a.index - b.index);
  const level = String(stated ?? first?.[1] ?? first?.[2] ?? "").toUpperCase();
  return FULL_LEVELS.get(level) ?? (level || null);
}
