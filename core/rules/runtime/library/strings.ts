import { fail } from "../errors";
import { checkIndex } from "../operations/access";
import type { Library } from "./library";

export function checkStretch(from: number, to: number, length: number): void {
  if (from >= 0 && from <= to && to <= length) return;
  fail(`The stretch from ${from} to ${to} does not lie within a length of ${length}.`);
}

export const STRING_FUNCTIONS: Library<"strings"> = {
  "String.length": (text: string) => text.length,
  "String.isEmpty": (text: string) => text === "",
  "String.toUpperCase": (text: string) => text.toUpperCase(),
  "String.toLowerCase": (text: string) => text.toLowerCase(),
  "String.trim": (text: string) => text.trim(),
  "String.contains": (text: string, part: string) => text.includes(part),
  "String.startsWith": (text: string, part: string) => text.startsWith(part),
  "String.endsWith": (text: string, part: string) => text.endsWith(part),
  "String.equals": (text: string, other: string) => text === other,
  "String.equalsIgnoreCase": (text: string, other: string) =>
    text.toLowerCase() === other.toLowerCase(),
  "String.isBlank": (text: string) => text.trim() === "",
  "String.compareTo": (text: string, other: string) => (text < other ? -1 : +(text > other)),
  "String.indexOf": (text: string, part: string, from?: number) => text.indexOf(part, from),
  "String.lastIndexOf": (text: string, part: string) => text.lastIndexOf(part),
  "String.concat": (text: string, other: string) => text + other,
  "String.repeat": (text: string, times: number) =>
    times < 0 ? fail(`A text cannot be repeated ${times} times.`) : text.repeat(times),
  "String.charAt": (text: string, index: number) => text[checkIndex(index, text.length)],
  "String.substring"(text: string, from: number, to: number = text.length) {
    checkStretch(from, to, text.length);
    return text.slice(from, to);
  },
  "String.replace": (text: string, part: string, replacement: string) =>
    text.replaceAll(part, () => replacement),
  "String.split": (text: string, separator: string) =>
    separator === "" ? [...text] : text.split(separator),
};
