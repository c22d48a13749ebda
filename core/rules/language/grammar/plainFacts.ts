import { ExternalTokenizer } from "@lezer/lr";
import { PlainFacts } from "./generated/terms";

const ATOM = String.raw`[a-z]\w*`;
const NUMBER = String.raw`-?\d{1,15}(?:\.\d{1,20})?`;
const QUOTED = String.raw`'[^'\\\n\r]*'|"[^"\\\n\r]*"`;

/** An argument of a plain fact. */
export const CONSTANT = `(?:${ATOM}|${NUMBER}|${QUOTED})`;

const FACT = new RegExp(
  String.raw`[ \t\r\n]*: *${ATOM}\(${CONSTANT}(?:, *${CONSTANT}){0,99}\)\.(?=\s)`,
  "y",
);
const COLON = ":".charCodeAt(0);

/** Of the plain fact that follows an offset after any blanks, or else 0. */
export function endOfFact(source: string, offset: number): number {
  FACT.lastIndex = offset;
  return FACT.test(source) ? FACT.lastIndex : 0;
}

/** Finds none, so that an editor's tree has every token of a fact. */
export const plainFacts = new ExternalTokenizer(() => undefined);

/**
 * Takes a run of rules like `: line(leeds, york, 25).` as one token, to stand in for `plainFacts`.
 * A long program is mostly such facts, and the parser's time goes by the token.
 */
export function plainFactsIn(source: string): ExternalTokenizer {
  return new ExternalTokenizer((input) => {
    if (input.next !== COLON) return;
    let end = input.pos;
    for (let next; (next = endOfFact(source, end)) > 0;) end = next;
    if (end > input.pos) input.acceptToken(PlainFacts, end - input.pos);
  });
}
