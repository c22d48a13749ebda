import { checkSize, needInteger, needList, raise, refuse } from "../machine/errors";
import type { Attempts, Builtin } from "../machine/instructions";
import type { Search } from "../machine/search";
import {
  Compound,
  CONS,
  Float,
  isCompound,
  makeInteger,
  makeList,
  NIL,
  type Numeric,
  splitList,
  type Term,
  Text,
  Variable,
} from "../machine/terms";
import { writeNumber } from "../machine/write";

// Conversions between terms and text. Lengths and positions count code points.

/** Makes an atom or a string. */
type MakeText = (text: string) => Term;

export function makeAtom(text: string): Term {
  checkSize(text.length);
  return text;
}

export function makeString(text: string): Term {
  checkSize(text.length);
  return new Text(text);
}

export const makeChars: MakeText = (text) => makeList([...text]);
export const makeCodes: MakeText = (text) => {
  const codes: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at) as number;
    if (code > 0xffff) at++;
    codes.push(code);
  }
  return makeList(codes);
};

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
  if (!isList) return atomicText(term);
  const items = needList(term);
  const isPlain =
    items.length < 1000 && items.every((it) => typeof it === "number" && it >= 0 && it <= 0xffff);
  return isPlain ? String.fromCharCode(...(items as number[])) : items.map(characterOf).join("");
}

function parseNumber(text: string): Numeric | undefined {
  const [, sign = "", digits = ""] = /^([-+]?)(.*)$/s.exec(text) ?? [];
  if (/^(\d+|0x[\da-fA-F]+|0o[0-7]+|0b[01]+)$/.test(digits)) {
    return makeInteger(sign === "-" ? -BigInt(digits) : BigInt(digits));
  }
  const isFloat = /^\d+(\.\d+)?([eE][-+]?\d+)?$/.test(digits) && Number.isFinite(Number(text));
  return isFloat ? new Float(Number(text)) : undefined;
}

const isFree = (term: Term): boolean => term instanceof Variable;

/** Text compares as text, whether it is given as an atom, a string or a number. */
function unifyText(term: Term, text: string, make: MakeText, search: Search): boolean {
  return isFree(term) ? search.unify(term, make(text)) : atomicText(term) === text;
}

/** A relation between two forms of one text, which works in either direction. */
const converting =
  (makeLeft: (text: string) => Term | undefined, makeRight: MakeText): Builtin =>
  ([left, right], search) => {
    if (!isFree(left)) return search.unify(right, makeRight(atomicText(left)));
    const value = makeLeft(anyText(right));
    return value !== undefined && search.unify(left, value);
  };

const needNumber: MakeText = (text) =>
  parseNumber(text.trimStart()) ?? raise("syntax_error", "illegal_number");

const changing =
  (change: (text: string) => Term): Builtin =>
  ([text, result], search) =>
    search.unify(result, change(atomicText(text)));

function* eachSplit([left, right, whole]: Term[], make: MakeText, search: Search): Attempts {
  const text = atomicText(whole);
  let at = 0;
  for (const character of [...text, ""]) {
    yield search.unify(left, make(text.slice(0, at))) && search.unify(right, make(text.slice(at)));
    at += character.length;
  }
  return false;
}

const concatenating =
  (make: MakeText): Builtin =>
  (args, search) => {
    const [left, right, whole] = args;
    if (isFree(left) && isFree(right)) return eachSplit(args, make, search);
    if (!isFree(left) && !isFree(right)) {
      return unifyText(whole, atomicText(left) + atomicText(right), make, search);
    }
    const text = atomicText(whole);
    const known = atomicText(isFree(left) ? right : left);
    return isFree(left)
      ? text.endsWith(known) && search.unify(left, make(text.slice(0, text.length - known.length)))
      : text.startsWith(known) && search.unify(right, make(text.slice(known.length)));
  };

function* eachPart(args: Term[], make: MakeText, search: Search): Attempts {
  const [whole, before, length, after, part] = args;
  const characters = [...atomicText(whole)];
  const total = characters.length;
  const given = (term: Term): number | undefined => (isFree(term) ? undefined : needInteger(term));
  const wanted = isFree(part) ? undefined : atomicText(part);
  const size = wanted === undefined ? given(length) : [...wanted].length;
  const rest = given(after);
  const start =
    given(before) ?? (size !== undefined && rest !== undefined ? total - size - rest : undefined);
  for (let from = Math.max(0, start ?? 0); from <= Math.min(total, start ?? total); from++) {
    const end = size !== undefined ? from + size : rest !== undefined ? total - rest : undefined;
    for (let to = Math.max(from, end ?? from); to <= Math.min(total, end ?? total); to++) {
      const text = characters.slice(from, to).join("");
      if (wanted !== undefined && text !== wanted) continue;
      yield (
        search.unify(before, from) &&
        search.unify(length, to - from) &&
        search.unify(after, total - to) &&
        (wanted !== undefined || search.unify(part, make(text)))
      );
    }
  }
  return false;
}

function joinOrSplit([list, between, whole]: Term[], search: Search): boolean {
  const separator = atomicText(between);
  const { items, tail } = splitList(list);
  if (isFree(tail) || items.some(isFree)) {
    const text = atomicText(whole);
    if (separator === "") raise("domain_error", "non_empty_atom", between);
    return search.unify(list, makeList(text.split(separator)));
  }
  const texts = needList(list).map(atomicText);
  checkSize(texts.reduce((sum, text) => sum + text.length + separator.length, 0));
  return unifyText(whole, texts.join(separator), makeAtom, search);
}

function splitString([whole, separators, padding, result]: Term[], search: Search): boolean {
  const characters = [...anyText(whole)];
  const splitAt = new Set(anyText(separators));
  const pad = new Set(anyText(padding));
  let start = 0;
  let limit = characters.length;
  while (start < limit && pad.has(characters[start])) start++;
  while (limit > start && pad.has(characters[limit - 1])) limit--;
  const parts: Term[] = [];
  for (let end = start; end <= limit; start = ++end) {
    // Padding goes first, so that a run of separators that are also padding counts as one.
    while (start < limit && pad.has(characters[start])) start++;
    for (end = start; end < limit && !splitAt.has(characters[end]);) end++;
    let last = end;
    while (last > start && pad.has(characters[last - 1])) last--;
    parts.push(makeString(characters.slice(start, last).join("")));
  }
  return search.unify(result, makeList(parts));
}

function atomNumber([atom, number]: Term[], search: Search): boolean {
  if (isFree(atom)) return search.unify(atom, atomicText(number));
  const value = parseNumber(atomicText(atom));
  return value !== undefined && search.unify(number, value);
}

const countCharacters = changing((text) => [...text].length);

export const TEXT_BUILTINS: Record<string, Builtin> = {
  "atom_length/2": countCharacters,
  "string_length/2": countCharacters,
  "atom_chars/2": converting(makeAtom, makeChars),
  "atom_codes/2": converting(makeAtom, makeCodes),
  "atom_string/2": converting(makeAtom, makeString),
  "string_chars/2": converting(makeString, makeChars),
  "string_codes/2": converting(makeString, makeCodes),
  "number_chars/2": converting(needNumber, makeChars),
  "number_codes/2": converting(needNumber, makeCodes),
  "number_string/2": converting((text) => parseNumber(text.trim()), makeString),
  "atom_number/2": atomNumber,
  "char_code/2": ([character, code], search) =>
    isFree(character)
      ? search.unify(character, characterOf(code))
      : search.unify(code, characterOf(character).codePointAt(0) ?? 0),
  "upcase_atom/2": changing((text) => text.toUpperCase()),
  "downcase_atom/2": changing((text) => text.toLowerCase()),
  "string_upper/2": changing((text) => makeString(text.toUpperCase())),
  "string_lower/2": changing((text) => makeString(text.toLowerCase())),
  "atom_concat/3": concatenating(makeAtom),
  "string_concat/3": concatenating(makeString),
  "sub_atom/5": (args, search) => eachPart(args, makeAtom, search),
  "sub_string/5": (args, search) => eachPart(args, makeString, search),
  "atomic_list_concat/2": ([list, whole], search) => {
    needList(list).forEach(atomicText);
    return joinOrSplit([list, "", whole], search);
  },
  "atomic_list_concat/3": joinOrSplit,
  "split_string/4": splitString,
};
