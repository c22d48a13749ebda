import { ReckonError } from "../../base";
import { analyse, type IndexedReview } from "../analysis/review";
import type { Reference, SymbolInfo } from "../language/check/context";
import { HEDGES, SHAPES } from "../language/check/fuzzy";
import { AGGREGATES } from "../language/check/rules";
import { ENGINES } from "../language/engines";
import { printString } from "../language/print/expressions";
import { applyEdits, type Edit } from "../language/problem";
import { backquote, quoteName, quoteTypeName } from "../language/syntax/names";
import type { Span } from "../language/syntax/tree";

/** What stands at a place in the text. With a `definition`, it can be renamed. */
export type Description = Span & Omit<SymbolInfo, "kind">;

export function describeAt(analysis: IndexedReview, offset: number): Description | undefined {
  const reference = referenceAt(analysis, offset);
  if (reference) return { ...reference.symbol, from: reference.from, to: reference.to };
  const { source } = analysis.ruleset;
  const before = source.slice(Math.max(0, offset - 200), offset);
  const from = offset - (/\w*$/.exec(before)?.[0].length ?? 0);
  const name = /^\w+/.exec(source.slice(from, from + 100))?.[0];
  const described = name && describeWord(name, source.slice(Math.max(0, from - 200), from));
  return described ? { ...described, name, from, to: from + name.length } : undefined;
}

type Help = Pick<Description, "signature" | "help">;

/** Words of the language that have help of their own. */
function describeWord(word: string, before: string): Help | undefined {
  const entry = (signature: string, help?: string): Help | undefined =>
    help === undefined ? undefined : { signature, help };
  if (/\busing\s+$/.test(before)) return entry(`engine ${word}`, ENGINES.get(word)?.help);
  if (/\bARL\.$/.test(before)) {
    return entry(
      `ARL.${word}`,
      [...ENGINES.values()].find(({ settings }) => settings.has(word))?.settings.get(word)?.help,
    );
  }
  if (/\bis\s[\w\s]*$/.test(before) && HEDGES.has(word))
    return entry(`hedge ${word}`, HEDGES.get(word));
  if (/=\s*$/.test(before) && AGGREGATES.has(word))
    return entry(`aggregate ${word}`, AGGREGATES.get(word));
  const shape = SHAPES.get(word);
  return shape && { signature: `new ${word}(${shape.usage})`, help: "The shape of a fuzzy set." };
}

function referenceAt({ references }: IndexedReview, offset: number): Reference | undefined {
  return references.find(({ from, to }) => from <= offset && offset <= to);
}

/** Each place that names what is declared at `definition`. A template's are met once for each rule. */
function usesOf({ references }: IndexedReview, definition: number): Reference[] {
  const uses = references.filter(({ symbol }) => symbol.definition?.from === definition);
  return [...new Map(uses.map((use) => [use.from, use])).values()];
}

/** Each place that names what stands at `offset`, its declaration included. */
export function usesAt(analysis: IndexedReview, offset: number): Reference[] {
  const definition = referenceAt(analysis, offset)?.symbol.definition;
  return definition ? usesOf(analysis, definition.from) : [];
}

/** The edits that rename what stands at `offset`. Throws if that would change what any name means. */
export function renameAt(analysis: IndexedReview, offset: number, name: string): Edit[] {
  const { ruleset, problems, environment } = analysis;
  const symbol = referenceAt(analysis, offset)?.symbol;
  if (!symbol?.definition) throw new ReckonError("Only what this ruleset declares can be renamed.");
  if (name === "") throw new ReckonError("A name is needed.");
  const broken = problems.find(({ code }) => code === "syntax" || code === "too-deep");
  if (broken)
    throw new ReckonError(
      `Line ${broken.place.line} has a syntax error, which may hide a use of the name.`,
      { hint: "Mend it first." },
    );
  const spelling = symbol.kind === "class" ? quoteTypeName(name) : quoteName(name);
  const edits = usesOf(analysis, symbol.definition.from).map(({ from, to, quoted }) => {
    const inClause = ruleset.source[from - 1] === "$" && name.includes("$");
    return { from, to, insert: quoted ? printString(name) : inClause ? backquote(name) : spelling };
  });
  const renamed = analyse(applyEdits(ruleset.source, edits), environment);
  if (meaningOf(renamed) !== meaningOf(analysis) || errorCount(renamed) > errorCount(analysis)) {
    throw new ReckonError(`The name "${name}" is taken where ${symbol.name} is used.`, {
      hint: "Choose another.",
    });
  }
  return edits;
}

/** Which declaration each name stands for, whatever they are called. */
function meaningOf({ references }: IndexedReview): string {
  const numbers = new Map<number | undefined, number>();
  return references
    .map(({ symbol: { definition } }) => {
      if (!numbers.has(definition?.from)) numbers.set(definition?.from, numbers.size);
      return numbers.get(definition?.from);
    })
    .join();
}

function errorCount({ problems }: IndexedReview): number {
  return problems.filter(({ severity }) => severity === "error").length;
}
