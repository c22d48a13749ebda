import { formatDate } from "../../data/values/dates";
import { parseNumber } from "../../data/values/numbers";
import { round } from "./numbers";
import { type OnnxForm, operation, PARTIAL } from "./operation";

const TEST = "text text: flag";

/** ONNX can match a text only against a pattern, so the part must be written out. */
const matching =
  (before: string, after: string): OnnxForm =>
  (onnx, text, part) => {
    const written = onnx.constantOf(part);
    if (typeof written !== "string") return undefined;
    return onnx.flag(onnx.matches(text, before + literalPattern(written) + after));
  };

/** A pattern, as RE2 takes it, that matches just `text`. */
export const literalPattern = (text: string): string =>
  text.replace(/[^a-z\d]/gu, (character) => `\\x{${character.codePointAt(0)!.toString(16)}}`);

export const split = (text: string, separator: string): string[] =>
  separator === "" ? [...text] : text.split(separator);

export const TEXTS = {
  concat: operation(
    "text text: text",
    (text: string, other: string) => text + other,
    "StringConcat",
  ),
  length: operation("text: number", (text: string) => text.length),
  isEmpty: operation(
    "text: flag",
    (text: string) => text === "",
    (onnx, text) => onnx.flag(onnx.matches(text, "(?:)")),
  ),
  isBlank: operation(
    "text: flag",
    (text: string) => text.trim() === "",
    (onnx, text) => onnx.flag(onnx.matches(text, String.raw`[\s\pZ]*`)),
  ),
  toUpperCase: operation("text: text", (text: string) => text.toUpperCase()),
  toLowerCase: operation("text: text", (text: string) => text.toLowerCase()),
  trim: operation("text: text", (text: string) => text.trim()),
  contains: operation(
    TEST,
    (text: string, part: string) => text.includes(part),
    matching("(?s).*", ".*"),
  ),
  startsWith: operation(
    TEST,
    (text: string, part: string) => text.startsWith(part),
    matching("(?s)", ".*"),
  ),
  endsWith: operation(
    TEST,
    (text: string, part: string) => text.endsWith(part),
    matching("(?s).*", ""),
  ),
  equalsIgnoreCase: operation(
    TEST,
    (text: string, other: string) => text.toLowerCase() === other.toLowerCase(),
    matching("(?i)", ""),
  ),
  compareTo: operation("text text: number", (text: string, other: string) =>
    text < other ? -1 : +(text > other),
  ),
  indexOf: operation("text text number?: number", (text: string, part: string, from?: number) =>
    text.indexOf(part, from),
  ),
  lastIndexOf: operation("text text: number", (text: string, part: string) =>
    text.lastIndexOf(part),
  ),
  repeat: operation(
    "text number: text",
    (text: string, times: number) => (times < 0 ? NaN : text.repeat(times)),
    undefined,
    PARTIAL,
  ),
  charAt: operation(
    "text number: text",
    (text: string, index: number) => text.charAt(index) || NaN,
    undefined,
    PARTIAL,
  ),
  substring: operation(
    "text number number?: text",
    (text: string, from: number, to: number = text.length) =>
      from >= 0 && from <= to && to <= text.length ? text.slice(from, to) : NaN,
    undefined,
    PARTIAL,
  ),
  replace: operation("text text text: text", (text: string, part: string, replacement: string) =>
    text.replaceAll(part, () => replacement),
  ),
  /** Of the pieces between separators: one by its index, the last, and how many there are. */
  piece: operation(
    "text text number: text",
    (text: string, separator: string, index: number) => split(text, separator)[index] ?? NaN,
    undefined,
    PARTIAL,
  ),
  lastPiece: operation(
    "text text: text",
    (text: string, separator: string) => split(text, separator).at(-1) ?? NaN,
  ),
  pieceCount: operation(
    "text text: number",
    (text: string, separator: string) => split(text, separator).length,
  ),
  toDouble: operation("text: number", (text: string) => parseNumber(text), undefined, PARTIAL),
  numberText: operation("number: text", (x: number) => String(x)),
  dateText: operation("date: text", (date: number) => formatDate(date)),
  flagText: operation(
    "flag: text",
    (flag: number) => String(flag === 1),
    (onnx, flag) =>
      onnx.choose(onnx.op("Equal", flag, 1), onnx.constant("true"), onnx.constant("false")),
  ),
  format: operation(
    "number number: text",
    (x: number, digits: number) =>
      digits < 0 || digits > 20 ? NaN : (round(x, digits) + 0).toFixed(digits),
    undefined,
    PARTIAL,
  ),
};
