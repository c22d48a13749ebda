import { joined } from "../../base";
import { nameOf, type Ruleset, type Variable } from "../language/checked";
import { blockNamed, ENGINES, ENTRY_BLOCKS } from "../language/engines";
import { type Finding, warningAt } from "../language/problem";
import { allFields, walkExpression } from "../language/walk";
import { headOf, MOST_OF_A_CODE } from "./wording";

/** `unused`, `never-assigned`, `reset-each-cycle` and `never-run`. */
export function usageWarnings(ruleset: Ruleset): Finding[] {
  const read = variablesRead(ruleset);
  const written = new Set(joined(ruleset.rules, (rule) => rule.writes));
  const inputs = new Set(ruleset.inputs);
  const outputs = new Set(ruleset.outputs);
  const asked = variablesAsked(ruleset);
  const findings: Finding[] = [];
  for (const variable of ruleset.variables) {
    const { index, name } = variable;
    if (!read.has(index) && !written.has(index) && !outputs.has(index)) {
      const what = inputs.has(index) ? "input" : "variable";
      const hint = "Remove it, or use it in a rule.";
      findings.push(warningAt(variable, "unused", `No rule uses the ${what} ${name}.`, hint));
    } else if (!written.has(index) && !inputs.has(index) && !asked.has(index) && isBare(variable)) {
      const message = `Nothing assigns ${name}, so it is always unknown.`;
      const hint = "Assign it in a rule, give it an initial value, or list it under inputs.";
      findings.push(warningAt(variable, "never-assigned", message, hint));
    }
  }
  return [...findings, ...resetWarnings(ruleset), ...entryWarnings(ruleset)];
}

/** A block that is misnamed would let a run end well, having done nothing. */
function entryWarnings({ blocks }: Ruleset): Finding[] {
  const hasEntry = blocks.some(({ name }) => ENTRY_BLOCKS.includes(name));
  const first = blocks.find(({ name }) => name !== "catch");
  if (hasEntry || !first) return [];
  const hint = `Rename ${first.name} to process, or call it from there.`;
  return [
    warningAt(
      first.nameSpan,
      "never-run",
      "There is no block named process, so no rule will run.",
      hint,
    ),
  ];
}

const isBare = (variable: Variable): boolean => variable.initial === undefined;

function variablesRead(ruleset: Ruleset): Set<number> {
  // A block's reads include those of its settings and of its rules.
  const read = new Set(ruleset.blocks.flatMap((block) => block.reads));
  // A column of a decision table is a use, even if no row tests it yet.
  const columns = ruleset.blocks.flatMap(({ table }) => table?.inputs ?? []);
  const initials = allFields(ruleset).flatMap(({ initial }) => initial ?? []);
  const sides = ruleset.guarantees
    .flatMap(({ premise, conclusion }) => [premise ?? [], conclusion])
    .flat();
  for (const value of [...initials, ...columns, ...sides])
    walkExpression(value, (part) => part.kind === "variable" && read.add(part.variable));
  return read;
}

/** Backward asks the user for what its rules read and no rule assigns. */
function variablesAsked(ruleset: Ruleset): Set<number> {
  const backward = ruleset.blocks.filter((block) => block.engine === "Backward");
  return new Set(backward.flatMap((block) => block.rules.flatMap((rule) => rule.reads)));
}

function resetWarnings(ruleset: Ruleset): Finding[] {
  const init = blockNamed(ruleset, "init");
  if (!init) return [];
  const readInInit = new Set(init.reads);
  const others = ruleset.blocks.filter((block) => block !== init);
  const neededLater = new Set([...ruleset.outputs, ...others.flatMap((block) => block.reads)]);
  const reported = new Set<number>();
  return init.rules.flatMap((rule) =>
    rule.writes.flatMap((index) => {
      const variable = ruleset.variables[index];
      const isScratch = readInInit.has(index) && !neededLater.has(index);
      if (variable.static || isScratch || reported.has(index)) return [];
      reported.add(index);
      const message = `${nameOf(rule, true)} assigns ${variable.name} in init, but each cycle resets it.`;
      const hint = `Declare ${variable.name} as static to keep its value.`;
      return [warningAt(headOf(ruleset, rule), "reset-each-cycle", message, hint)];
    }),
  );
}

/** `ignored-priority`: a priority on a rule that runs in written order. */
export function ignoredPriorityWarnings(ruleset: Ruleset): Finding[] {
  return ruleset.blocks.flatMap(({ engine, rules }) => {
    const isScript = engine === "Script";
    if (!isScript && !ENGINES.get(engine)?.ranks) return [];
    const hint = isScript
      ? "Script runs rules in written order. To choose by rank, use Forward or MutEx."
      : "Assertions run first, in written order. To rank it, write if (true) then ….";
    return rules
      .filter(({ priority, body }) => priority !== 1 && (isScript || body.kind === "assertion"))
      .slice(0, MOST_OF_A_CODE)
      .map((rule) =>
        warningAt(
          headOf(ruleset, rule),
          "ignored-priority",
          `The priority of ${nameOf(rule)} has no effect.`,
          hint,
        ),
      );
  });
}
