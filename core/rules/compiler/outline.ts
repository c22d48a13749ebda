import type { Ruleset } from "../language/checked";
import { lineAt } from "../language/lines";
import { conditionsOf } from "../language/walk";
import type { Outline } from "../runtime/program";
import type { SlotInfo } from "../runtime/values";
import { fieldsOnlyTested, isPlain, remembers } from "./properties";

function slotOf({ name, type, domain }: SlotInfo): SlotInfo {
  return { name, type, domain };
}

export function outlineOf(ruleset: Ruleset): Outline {
  const lineOf = (offset: number): number => lineAt(ruleset, offset);
  const onlyTested = fieldsOnlyTested(ruleset);
  return {
    name: ruleset.name,
    classes: ruleset.classes.map(({ index, name, isBox, fields }) => ({
      index,
      name,
      isBox,
      fields: fields.map(slotOf),
      needed: fields
        .filter((field) => !field.initial && onlyTested.has(field))
        .map((field) => field.name),
    })),
    variables: ruleset.variables.map((variable) => ({
      ...slotOf(variable),
      line: lineOf(variable.from),
      static: variable.static,
      prompt: variable.prompt,
    })),
    remembers: remembers(ruleset),
    inputs: ruleset.inputs,
    outputs: ruleset.outputs,
    outputsFacts: ruleset.outputsFacts,
    functions: ruleset.functions.map(({ name, arity, from }) => ({
      name,
      arity,
      line: lineOf(from),
    })),
    blocks: ruleset.blocks.map(({ index, name, nameSpan, engine, parameters }) => ({
      index,
      name,
      line: lineOf(nameSpan.from),
      engine,
      parameters: parameters.map(slotOf),
    })),
    rules: ruleset.rules.map((rule) => ({
      index: rule.index,
      block: rule.block,
      label: rule.label,
      line: rule.line,
      kind: rule.body.kind,
      comment: rule.comment,
      prompt: rule.prompt,
      enabled: rule.enabled,
      periods: rule.periods,
      specificity: rule.specificity,
      reads: rule.reads,
      writes: rule.writes,
      conditionReads: rule.conditionReads,
      plain: conditionsOf(rule.body).every(isPlain),
    })),
  };
}
