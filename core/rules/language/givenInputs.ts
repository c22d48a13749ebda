import type { Block, Expression, Rule, Ruleset, Statement, Variable } from "./checked";
import { blockNamed, CYCLE_BLOCKS } from "./engines";

const NOWHERE = { from: 0, to: 0 };

/**
 * In a guarantee an input means the value that was given, except in the conclusion if it is an
 * output too. This gives a ruleset whose guarantees can be judged by the values at the end alone:
 * it starts by copying each input that its rules assign, and its guarantees read the copies.
 */
export function withGivenInputs(ruleset: Ruleset): Ruleset {
  const { inputs, outputs, variables, blocks, rules } = ruleset;
  const written = new Set(blocks.flatMap(({ writes }) => writes));
  const copies = new Map<number, Variable>();

  function asGiven(side: Expression, except: readonly number[]): Expression {
    return JSON.parse(JSON.stringify(side), (_, part: Partial<Expression> | null) => {
      const at = part?.kind === "variable" ? part.variable! : -1;
      if (!written.has(at) || !inputs.includes(at) || except.includes(at)) return part;
      const { name, type } = variables[at];
      const index = copies.get(at)?.index ?? variables.length + copies.size;
      copies.set(at, { index, name: `${name}\0given`, type, static: false, ...NOWHERE });
      return { ...part, variable: index };
    }) as Expression;
  }

  const guarantees = ruleset.guarantees.map((guarantee) => ({
    ...guarantee,
    premise: guarantee.premise && asGiven(guarantee.premise, []),
    conclusion: asGiven(guarantee.conclusion, outputs),
  }));
  if (copies.size === 0) return ruleset;

  const [name] = CYCLE_BLOCKS;
  const own = blockNamed(ruleset, name);
  const named = ({ index, type }: Variable): Expression & { kind: "variable" } => {
    return { kind: "variable", variable: index, type, ...NOWHERE };
  };
  const actions = [...copies].map(([input, copy]): Statement => {
    return { kind: "assign", target: named(copy), value: named(variables[input]), ...NOWHERE };
  });
  if (own) {
    const call = { kind: "callBlock" as const, block: own.index, arguments: [], type: own.result };
    actions.push({ kind: "evaluate", expression: { ...call, ...NOWHERE }, ...NOWHERE });
  }
  const effects = {
    reads: [...copies.keys(), ...(own?.reads ?? [])],
    writes: [...[...copies.values()].map(({ index }) => index), ...(own?.writes ?? [])],
    ...NOWHERE,
  };
  const copying: Rule = {
    ...{ index: rules.length, block: blocks.length, line: 1, enabled: true, periods: [] },
    ...{ priority: 1, specificity: 0, conditionReads: [], ...effects },
    body: { kind: "assertion", actions },
  };
  const start: Block = {
    ...{
      index: blocks.length,
      name,
      nameSpan: NOWHERE,
      result: { kind: "void" },
      engine: "Script",
    },
    ...{ parameters: [], shared: [], settings: [], rules: [copying], pure: false, ...effects },
  };
  return {
    ...ruleset,
    guarantees,
    variables: [...variables, ...copies.values()],
    rules: [...rules, copying],
    blocks: [
      ...blocks.map((block) => (block === own ? { ...own, name: `${name}\0own` } : block)),
      start,
    ],
  };
}
