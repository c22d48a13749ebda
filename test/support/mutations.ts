// Single slips in a ruleset's text, made from its tokens and without the generator's help.
import { exactJson } from "../../core/base";
import { ReckonError } from "../../core/base/errors";
import type { TestCase } from "../../core/rules/debug/testing/views";
import { parser } from "../../core/rules/language/grammar/generated/parser";
import { openRun, prepareRules, type RunRequest } from "../../core/usecases/runRules";
import { testRules } from "../../core/usecases/testRules";

export interface Mutant {
  kind: "comparison" | "logic" | "arithmetic" | "constant" | "word" | "priority";
  source: string;
  /** For a message. */
  change: string;
}

const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];
const ARITHMETIC = ["+", "-", "*", "/"];
const SWAPS: Record<string, string> = { and: "or", or: "and", true: "false", false: "true" };

function otherNumbers(text: string): string[] {
  const value = Number(text);
  const places = text.split(".")[1]?.length ?? 0;
  const little = 10 ** -places;
  const others = [value + little, value - little, value * 2 + 3, value / 2 - 2, value * 10];
  return others.map((other) => other.toFixed(places));
}

export function mutantsOf(source: string): Mutant[] {
  const mutants = new Map<string, Mutant>();
  const words = [...new Set(source.match(/"[^"\n]*"/g))];
  function replace(kind: Mutant["kind"], from: number, to: number, others: string[]) {
    const line = source.slice(source.lastIndexOf("\n", from) + 1, from);
    for (const other of others) {
      const mutated = source.slice(0, from) + other + source.slice(to);
      const change = `${line}[${source.slice(from, to)} → ${other}]${source.slice(to).split("\n")[0]}`;
      if (mutated !== source)
        mutants.set(mutated, { kind, source: mutated, change: change.trim() });
    }
  }
  function token(text: string, from: number, isPriority: boolean) {
    const to = from + text.length;
    const next = words.indexOf(text) + 1;
    if (COMPARISONS.includes(text)) replace("comparison", from, to, COMPARISONS);
    else if (ARITHMETIC.includes(text)) replace("arithmetic", from, to, ARITHMETIC);
    else if (Object.hasOwn(SWAPS, text))
      replace(text.length > 3 ? "constant" : "logic", from, to, [SWAPS[text]]);
    else if (/^\d+(\.\d+)?$/.test(text))
      replace(isPriority ? "priority" : "constant", from, to, otherNumbers(text));
    else if (next > 0) replace("word", from, to, [words[next % words.length], words.at(next - 2)!]);
  }
  parser.parse(source).iterate({
    enter({ name, from, to, node }) {
      const text = source.slice(from, to);
      // What an input accepts is no part of the rules.
      if (name === "New" || name.endsWith("Comment")) return false;
      if (name.startsWith("Cell") && name !== "Cells") {
        for (const found of text.matchAll(
          /->|"[^"]*"|[<>=!]=|[<>]|[a-z_]\w*|\d+(\.\d+)?| [-+*/] (?=\S)/gi,
        ))
          token(found[0].trim(), from + found.index + found[0].search(/\S/), false);
      } else if (!node.firstChild) token(text, from, node.parent?.parent?.name === "Priority");
      return true;
    },
  });
  return [...mutants.values()];
}

/** A case allows for rounding too. */
const textOf = (outputs: object) =>
  exactJson(outputs, {
    replacer: (_, value) => (typeof value === "number" ? Number(value.toPrecision(9)) : value),
  });

function answerer(request: RunRequest) {
  const prepared = prepareRules(request);
  const standing = openRun({ ...request, fresh: true }, prepared);
  standing.start();
  const isReusable = !standing.instance.hasBlock("quitAll");
  return (set: Record<string, unknown>) => {
    try {
      const outputs = isReusable
        ? standing.answer(set)
        : openRun({ ...request, set }, prepared).all().outputs;
      return textOf(outputs);
    } catch (error) {
      if (error instanceof ReckonError) return undefined;
      throw error;
    }
  };
}

/**
 * Sorts the mutants that change behaviour into those that the cases catch and those that they miss.
 * One changes it if it fails a case, or differs on one of `rows` for which the ruleset has an answer.
 */
export function judgeCases(
  request: RunRequest,
  cases: TestCase[],
  rows: readonly Record<string, unknown>[],
  mutants = mutantsOf(request.source),
) {
  const answers = rows.map(answerer(request));
  const caught: Mutant[] = [];
  const missed: (Mutant & { row: unknown })[] = [];
  for (const mutant of mutants) {
    const mutated = { ...request, source: mutant.source };
    let answer: ReturnType<typeof answerer>;
    try {
      answer = answerer(mutated);
    } catch (error) {
      if (error instanceof ReckonError) continue; // the checker refuses it
      throw error;
    }
    const telling = cases.find(({ set, expect }) => answer(set) !== textOf(expect));
    if (telling && testRules({ ...mutated, cases: [telling] }).failed > 0) caught.push(mutant);
    else {
      const row = rows.find(
        (each, at) => answers[at] !== undefined && answer(each) !== answers[at],
      );
      if (row) missed.push({ ...mutant, row });
    }
  }
  return { caught, missed };
}
