import { ReckonError } from "../../base";
import { labelled, named } from "../runtime/errors";
import { type Json, readAs, toJson, toValue } from "../runtime/outside";
import { getParameter, setParameters } from "../runtime/parameters";
import type { LiveBlock } from "../runtime/program";
import type { Runtime } from "../runtime/runtime";
import type { Struct, Value } from "../runtime/values";
import { findClass } from "./rows";
import type { RuleRun } from "./ruleRun";

export interface RuleState {
  enabled: boolean;
  /** Enabled, and within its time periods when they were last judged. */
  active: boolean;
  /** As it evaluates now. */
  priority: number;
  /** Its condition as last judged in this cycle. Null if that was unknown, or has not happened. */
  truth: boolean | null;
  /** Whether it fired in the latest cycle or call. */
  fired: boolean;
  /** Over the whole run. */
  firedCount: number;
}

/**
 * What a program can read and change between the cycles of a started run. With `fresh`, a change
 * lasts only until the run starts afresh.
 */
export interface RunControls {
  /** Runs one block with the variables as they stand, and gives what it returns. */
  call(block: string, ...values: unknown[]): Json;
  /** Adds a fact, and gives its id. A field that is left out takes its initial value. */
  assert(className: string, fields?: object): number;
  /** False if working memory has no fact with this id. */
  retract(id: number): boolean;
  /** Oldest first. */
  facts(className: string): { id: number; fields: Json }[];
  rule(label: string): RuleState;
  setEnabled(label: string, enabled: boolean): void;
  /** How many firings the latest call of a block had. */
  rulesFired(block: string): number;
  /** A parameter of a block's engine, such as `FireN`. Null if nothing has set it. */
  parameter(block: string, name: string): Json;
  /** Sets all of them, or none if one is refused. */
  setParameters(block: string, values: Readonly<Record<string, unknown>>): void;
}

const withoutPrefix = (name: string): string => name.replace(/^ARL\./, "");

export function controlsOf(run: RuleRun): RunControls {
  const live = (): Runtime => run.instance.runtime;
  const blockNamed = (name: string): LiveBlock => named(live().blocks, name, "block");

  return {
    call: (block, ...values) => run.placed(() => run.instance.call(block, values)),
    assert(className, fields = {}) {
      const { index, name } = findClass(live().outline, className);
      const fact = readAs(
        fields,
        { name, type: { kind: "class", index, name } },
        live(),
      ) as Struct | null;
      if (fact === null) throw new ReckonError(`A fact of ${name} needs an object of its fields.`);
      live().memory.assert(fact);
      return fact.$id;
    },
    retract(id) {
      const { memory, outline } = live();
      const fact = outline.classes
        .flatMap(({ index }) => memory.instances(index))
        .find(({ $id }) => $id === id);
      if (fact) memory.retract(fact);
      return fact !== undefined;
    },
    facts(className) {
      const facts = live().memory.instances(findClass(live().outline, className).index);
      return facts.map((fact) => ({ id: fact.$id, fields: toJson(fact) }));
    },
    rule(label) {
      const runtime = live();
      const rule = labelled(runtime.rules, label);
      const { index, enabled, active } = rule;
      return {
        enabled,
        active,
        priority: runtime.priorityOf(rule),
        truth: runtime.truthOf(rule) ?? null,
        fired: runtime.hasFired(rule),
        firedCount: run.firedCount(index),
      };
    },
    setEnabled: (label, enabled) => live().setEnabled(labelled(live().rules, label), enabled),
    rulesFired: (block) => live().firedInCall[blockNamed(block).index],
    parameter: (block, name) =>
      toJson(getParameter(live(), blockNamed(block), withoutPrefix(name))),
    setParameters(block, values) {
      const given = Object.entries(values).map(([name, value]): [string, Value] => [
        withoutPrefix(name),
        toValue(value),
      ]);
      setParameters(live(), blockNamed(block), given);
    },
  };
}
