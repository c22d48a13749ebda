import { type Block, nameOf, type Rule, type Ruleset } from "../language/checked";
import { CYCLE_BLOCKS } from "../language/engines";
import { type Finding, warningAt } from "../language/problem";
import { hasTrait, walkRule } from "../language/walk";
import { headOf } from "./wording";

/** `read-before-set`. */
export function readBeforeSetWarnings(ruleset: Ruleset): Finding[] {
  if (!ruleset.rules.some(({ body }) => body.kind === "assertion")) return [];
  const writers = rulesByVariable(ruleset, (rule) => rule.writes);
  const readers = rulesByVariable(ruleset, (rule) => rule.reads);
  const inputs = new Set(ruleset.inputs);
  const outputs = new Set(ruleset.outputs);
  return ruleset.rules.flatMap((rule) => {
    if (rule.body.kind !== "assertion" || !rule.enabled) return [];
    const early = rule.reads.filter((index) => {
      const { initial, static: lasts } = ruleset.variables[index];
      if (inputs.has(index) || initial || lasts || writers[index].length === 0) return false;
      return writers[index].every((writer) => runsLater(ruleset.blocks, rule, writer));
    });
    if (early.length === 0) return [];
    const named = new Set<number>();
    let readsAll = false;
    let setsParameter = false;
    walkRule(rule, (part) => {
      if (part.kind === "variable") named.add(part.variable);
      readsAll ||= part.kind === "this";
      setsParameter ||= hasTrait(part, "setsParameter");
    });
    // It may name a variable as the goal, which is no read.
    if (setsParameter) return [];
    // `this` also holds the results, which nobody expects to be ready.
    const results = readsAll ? downstream(rule, readers) : undefined;
    const isWanted = (index: number): boolean =>
      !results || named.has(index) || !(results.has(index) || outputs.has(index));
    return early.filter(isWanted).map((index) => {
      const { name } = ruleset.variables[index];
      const how = readsAll && !named.has(index) ? " through `this`" : "";
      const message = `${nameOf(rule, true)} reads ${name}${how} before ${nameOf(writers[index][0])} assigns it.`;
      const hint =
        ruleset.blocks[rule.block].engine === "Script"
          ? "Move it below the rule that assigns."
          : "Assertions run first, in written order. Give this one a condition, or move it to a later block.";
      return warningAt(headOf(ruleset, rule), "read-before-set", message, hint);
    });
  });
}

function rulesByVariable(ruleset: Ruleset, variablesOf: (rule: Rule) => number[]): Rule[][] {
  const lists = ruleset.variables.map((): Rule[] => []);
  for (const rule of ruleset.rules) for (const index of variablesOf(rule)) lists[index].push(rule);
  return lists;
}

function runsLater(blocks: Block[], assertion: Rule, other: Rule): boolean {
  const own = blocks[assertion.block];
  const theirs = blocks[other.block];
  if (own !== theirs) {
    return (
      CYCLE_BLOCKS.includes(own.name) &&
      CYCLE_BLOCKS.indexOf(theirs.name) > CYCLE_BLOCKS.indexOf(own.name)
    );
  }
  const waits = own.engine !== "Script" && other.body.kind !== "assertion";
  return waits || other.index > assertion.index;
}

/** The variables whose values come, by any chain of rules, from what this rule assigns. */
function downstream(rule: Rule, readers: Rule[][]): Set<number> {
  const reached = new Set(rule.writes);
  for (const variable of reached) {
    for (const reader of readers[variable]) for (const next of reader.writes) reached.add(next);
  }
  return reached;
}
