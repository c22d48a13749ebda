import type { Term } from "../../../language/syntax/term";

const TOKENS = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[\p{L}\p{N}_.]+|[-+*/\\^<>=~:?@#&]+|\S/gu;

/**
 * The variables among a goal's own arguments, with their values in `called`, which is the goal as
 * the engine printed it. A variable that is still free is left out.
 */
export function variablesShown(written: Term, called: string): [name: string, text: string][] {
  if (written.kind !== "compound") return [];
  const isPrefix = called.startsWith(`${written.name}(`) && called.endsWith(")");
  const texts = isPrefix
    ? splitAt(",", called.slice(written.name.length + 1, -1))
    : splitAt(written.name, called);
  if (texts.length !== written.arguments.length) return [];
  return written.arguments.flatMap((argument, at): [string, string][] => {
    if (argument.kind === "value") return [[`$${argument.name}`, texts[at]]];
    const isNamed = argument.kind === "variable" && argument.name !== "_";
    return isNamed && !/^[_\p{Lu}]/u.test(texts[at]) ? [[argument.name, texts[at]]] : [];
  });
}

/** Splits at a token wherever it is outside brackets and quotes. */
function splitAt(separator: string, text: string): string[] {
  const parts: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (depth === 0 && token === separator) {
      parts.push(text.slice(start, index).trim());
      start = index + token.length;
    }
  }
  return [...parts, text.slice(start).trim()];
}
