/** Conversions between terms and text. Lengths and positions count code points. */
import { checkSize, needInteger, needList, raise, refuse } from "../machine/errors";
import {
  Compound,
  CONS,
  Float,
  isCompound,
  makeInteger,
  makeList,
  NIL,
  type Numeric,
  type Term,
  Text,
  Variable,
} from "../machine/terms";
import { writeNumber } from "../machine/write";

/** Makes an atom or a string. */
export type MakeText = (text: string) => Term;

export function makeAtom(text: string): Term {
  checkSize(text.length);
  return text;
}

export function makeString(text: string): Term {
  checkSize(text.length);
  return new Text(text);
}

export const makeChars: MakeText = (text) => makeList([...text]);
export const makeCodes: MakeText = (text) =>
  makeList([...text].map((character) => character.codePointAt(0) ?? 0));

export function atomicText(term: Term): string {
  if (typeof term === "string") return term;
  if (term instanceof Variable || term instanceof Compound) return refuse("atomic", term);
  return term instanceof Text ? term.value : writeNumber(term);
}

export function characterOf(term: Term): string {
  if (typeof term === "string") return [...term].length === 1 ? term : refuse("character", term);
  const code = needInteger(term);
  const isValid = code >= 0 && code <= 0x10ffff;
  return isValid ? String.fromCodePoint(code) : raise("representation_error", "character_code");
}

/** The text of an atomic term, or of a list of characters or codes. */
export function anyText(term: Term): string {
  const isList = term === NIL || isCompound(term, CONS, 2);
  return isList ? needList(term).map(characterOf).join("") : atomicText(term);
}

export function parseNumber(text: string): Numeric | undefined {
  const [, sign = "", digits = ""] = /^([-+]?)(.*)$/s.exec(text) ?? [];
  if (/^(\d+|0x[\da-fA-F]+|0o[0-7]+|0b[01]+)$/.test(digits)) {
    return makeInteger(sign === "-" ? -BigInt(digits) : BigInt(digits));
  }
  const isFloat = /^\d+(\.\d+)?([eE][-+]?\d+)?$/.test(digits) && Number.isFinite(Number(text));
  return isFloat ? new Float(Number(text)) : undefined;
}
