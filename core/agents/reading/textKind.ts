import { extensionOf, type ReadOptions } from "../../data";
import { isJsonLine } from "./jsonLine";
import { isLogLine } from "./logLine";

export type TextKind = "delimited" | "json" | "log";

/** How a source's file is to be read. */
export interface SourceOptions {
  read: ReadOptions;
  /** The fields that the agent's nodes need from it. */
  expected: readonly string[];
  /** Overrules the detection of a text log, either way. */
  log?: boolean;
  /** In a followed file, leaves out the rows that are there at the start. */
  skipExisting?: boolean;
}

const MOST_LINES = 20;

/** The kind that the options or the file's name settle, if they do. */
export function statedKind(
  file: string,
  { read, expected, log }: SourceOptions,
): TextKind | undefined {
  if (log) return "log";
  const extension = extensionOf(file);
  if (read.format) return read.format === "json" ? "json" : "delimited";
  if (["json", "jsonl", "ndjson"].includes(extension)) return "json";
  const isTable =
    [read.delimiter, read.header, read.firstLine].some((option) => option !== undefined) ||
    ["csv", "tsv"].includes(extension) ||
    expected.some((name) => /^column\d+$/.test(name));
  return isTable ? "delimited" : undefined;
}

/** The kind that a file's first complete lines show. Undefined while more lines are needed. */
export function kindOfLines(
  file: string,
  text: string,
  mayBeLog: boolean,
  isWhole: boolean,
): TextKind | undefined {
  const ended = text.split(/[\r\n]+/, 10 * MOST_LINES).slice(0, isWhole ? undefined : -1);
  const lines = ended.filter((line) => line.trim() !== "").slice(0, MOST_LINES);
  const kinds = lines.map((line) => kindOfLine(line, mayBeLog));
  const count = (kind: TextKind): number => kinds.filter((each) => each === kind).length;
  if (kinds[0] === "json" || count("json") > lines.length / 2) return "json";
  if (count("log") > count("delimited") && !hasHeader(lines, kinds)) return "log";
  if (count("delimited") > 0 && count("delimited") >= lines.length / 3) return "delimited";
  const isNamedLog = mayBeLog && /\.(log|out|err)(\.\d+)?$/i.test(file);
  if (lines.length < (isNamedLog ? 3 : 2) && !isWhole) return undefined;
  return isNamedLog && !hasHeader(lines, kinds) ? "log" : "delimited";
}

function kindOfLine(line: string, mayBeLog: boolean): TextKind | undefined {
  if (isJsonLine(line)) return "json";
  if (mayBeLog && isLogLine(line)) return "log";
  const words = wordsOf(line.slice(0, 1000));
  const numbers = words.filter((word) => /^[-+.\d][-+.:/\dTZe]*$/.test(word));
  return /\S[,;\t|]\S/.test(line) || numbers.length >= words.length / 2 ? "delimited" : undefined;
}

/** A line of names above lines that all have as many cells. */
function hasHeader(lines: string[], [first]: (TextKind | undefined)[]): boolean {
  if (first === "log" || lines.length < 2) return false;
  const splitters = [wordsOf, (line: string) => line.split(/[,;\t|]/)];
  return splitters.some((split) => {
    const [names, ...rows] = lines.map((line) => split(line).length);
    return names > 1 && rows.every((cells) => cells === names);
  });
}

const wordsOf = (line: string): string[] => line.trim().split(/\s+/);
