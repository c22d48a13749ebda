import { ExternalTokenizer } from "@lezer/lr";
import { Cast } from "./generated/terms";
import type { Ahead } from "./soundRuns";

const OPEN = "(".charCodeAt(0);
const LONGEST = 120;

const NAME = String.raw`(?:java\.\w+\.)?\p{Lu}[\p{L}\p{N}_$]*|\x60[^\x60]+\x60|boolean|byte|char|short|int|long|float|double`;
const TYPE = String.raw`\(\s*(?:${NAME})(?:<[^\s()]+>)?(?: ?\[\])*\s*\)\s*`;
const OPERAND = String.raw`[\p{L}\p{N}_$"'\x60(]|\.\d|!(?!=)`;
/** Spares most rulesets the making of the other patterns, which takes longer than reading them. */
const MAY_BE_TYPE =
  /^\(\s*(?:[^a-z\d\s)]|java\.|boolean|byte|char|short|int|long|float|double)[^)]*\)/;
let beforeOperand: RegExp | undefined;
/** Before a sign, a name that may well be a variable's, such as `long`, is subtracted from. */
const BEFORE_SIGN = /^\(\s*(?:int|double|float|byte|Integer|Double|Decimal)\s*\)\s*(?=[-+])/;
/** A bracketed variable may stand before these. */
const noOperandPattern = (): RegExp => /^(?:and|or|is|in|instanceof|then|else)(?![\p{L}\p{N}_$])/iu;

/** `(Double)` before a value. Only what follows tells it from a variable in brackets. */
export const casts = new ExternalTokenizer(
  (input, stack) => {
    const length = input.next === OPEN && stack.canShift(Cast) && castLength(input);
    if (length) input.acceptToken(Cast, length);
  },
  { contextual: true },
);

/** Of the cast that an opening bracket starts, or else 0. */
export function castLength(input: Ahead): number {
  let text = "(";
  let end = LONGEST;
  for (let code; text.length < end && (code = input.peek(text.length)) >= 0;) {
    const char = String.fromCharCode(code);
    if (end === LONGEST && `(+-*/=,"`.includes(char)) return 0;
    if (end === LONGEST && char === ")") end = text.length + 24;
    text += char;
  }
  if (!MAY_BE_TYPE.test(text)) return 0;
  beforeOperand ??= new RegExp(`^${TYPE}(?=${OPERAND})`, "u");
  const cast = (beforeOperand.exec(text) ?? BEFORE_SIGN.exec(text))?.[0];
  return cast && !noOperandPattern().test(text.slice(cast.length)) ? cast.trimEnd().length : 0;
}
