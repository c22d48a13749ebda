import type { Code, Compiler, Planner } from "../../compiler/compiler";
import type { Expression, Ruleset } from "../../language/checked";
import { expressionsOf, statementsOf } from "../../language/walk";
import { Reads } from "../patterns/compile/reads";
import { TestCode } from "../patterns/compile/testCode";
import {
  forgetsEachCycle,
  isWhen,
  mayAssertLogically,
  type When,
  whenRuleMembers,
} from "../patterns/compile/whenRule";
import { mixCode, searchCode } from "./growing/searchCode";
import {
  type IndexLayout,
  Layout,
  type NodeLayout,
  positionOf,
  type Step,
  thresholdsOf,
} from "./layout";
import { NO_KEY } from "./none";
import type { SurroundingsPlan } from "./plan";

/** There, each firing asks the rules in turn, and each fact is offered to every index of its class. */
const MOST_GROWING_RULES = 24;

export const RETE_PLANNER: Planner = {
  // The debugger is told when a match may fire again, which only the full network notices.
  plan: ({ rules, parameters }, compiler) =>
    networkCode(rules.filter(isWhen), compiler, !compiler.debug && parameters.length === 0),
};

/** The `RetePlan` of some rules. */
export function networkCode(rules: readonly When[], compiler: Compiler, mayGrow = false): Code {
  const { ruleset } = compiler;
  const layout = new Layout(ruleset);
  const surroundings = new SurroundingsCode(compiler);

  /** Makes a reader of the surroundings of some parts, and code that names its lists to it. */
  function testCode(
    { bindings, at }: Step,
    parts: Expression[],
  ): { code: TestCode; reader: number } {
    const reads = new Reads(parts, bindings, ruleset);
    const reader = surroundings.add(reads);
    const watch = (list: Code): Code => `$watch(${reader},${list})`;
    const wrap = (part: Expression): typeof watch | undefined =>
      reads.lists.has(part) ? watch : undefined;
    return { code: new TestCode(compiler, bindings, at, wrap), reader };
  }

  function indexCode(index: IndexLayout): Code {
    const { filter, keys, constants } = index.step.split;
    const owns = keys.map(({ own }) => own);
    const { code, reader } = testCode(index.step, owns);
    return [
      `{class:${index.class},role:"${index.role}",constants:${compiler.literal(constants)}`,
      `filter:${filter.length > 0 ? code.all(code.fact, filter) : "null"}`,
      `span:${spanCode(code, code.fact, index.step, "own")}`,
      `hash:${hashCode(code, code.fact, owns)},surroundings:${reader},${useCode(index)}}`,
    ].join();
  }

  function nodeCode(node: NodeLayout): Code {
    const { bindings, at, split, parts } = node.step;
    const { code, reader } = testCode(node.step, parts);
    const others = split.keys.map(({ other }) => other);
    const getter = (parameter: Code, part?: Expression): Code =>
      part ? code.guarded(parameter, [part], code.value(part), "null") : "null";
    const thresholds = thresholdsOf(bindings, at, split, ruleset).map(
      ({ own, limit }) => `{own:${getter(code.fact, own)},limit:${getter("", limit)}}`,
    );
    const position = positionOf(node.step, ruleset);
    const values = `[${position.map((part) => code.value(part)).join()}]`;
    return [
      `{${code.members(split.join)},parent:${node.parent},index:${node.index.place}`,
      `position:${position.length > 0 ? code.guarded(code.fact, position, values, "[]") : "null"}`,
      `thresholds:[${thresholds.join()}]`,
      `span:${spanCode(code, "$b", node.step, "other")}`,
      `hash:${hashCode(code, "$b", others)},surroundings:${reader},${useCode(node)}}`,
    ].join();
  }

  function searchOf(path: NodeLayout[]): Code {
    const steps = path.map(({ step: { bindings, at, split } }) => ({
      binds: bindings.selectors[at].kind === "fact",
      code: new TestCode(compiler, bindings, at),
      keys: split.keys.map(({ other }) => other),
      tests: split.join,
      followsFirst:
        split.keys.length > 0 &&
        split.keys.every(
          ({ other }) =>
            !compiler.canFail(other) &&
            bindings.mentioned([other]).every((local) => bindings.selectorOf(local) === 0),
        ),
    }));
    return searchCode(steps);
  }

  const paths = rules.map((rule) => layout.add(rule));
  const plans = rules.map(
    (rule, at) => `{${whenRuleMembers(rule, compiler)},node:${paths[at].at(-1)!.place}}`,
  );
  const members = [
    `indexes:[${[...layout.indexes.values()].map(indexCode).join(",\n")}]`,
    `nodes:[${[...layout.nodes.values()].map(nodeCode).join(",\n")}]`,
    `${surroundings.members()},rules:[${plans.join(",\n")}]`,
  ];
  if (mayGrow && surroundings.isEmpty && canGrow(rules, layout, ruleset))
    members.push(`searches:[${paths.map(searchOf).join(",\n")}]`);
  return `({faults:$faults,mix:$mix,span:$span,shift:$shift,watch:$watch})=>({${members.join()}})`;
}

function canGrow(rules: readonly When[], layout: Layout, ruleset: Ruleset): boolean {
  const isSimple = (rule: When): boolean =>
    rule.body.selectors.every(({ kind }) => kind === "fact" || kind === "not") &&
    !forgetsEachCycle(rule, ruleset) &&
    !mayAssertLogically(rule, ruleset);
  return rules.length <= MOST_GROWING_RULES && rules.every(isSimple) && onlyAdds(rules, layout);
}

function onlyAdds(rules: readonly When[], { indexes }: Layout): boolean {
  const retracts = (part: Expression): boolean =>
    part.kind === "builtin" && ["wm.retract", "wm.retractAll", "wm.clear"].includes(part.id);
  const isTested = (part: Expression): boolean =>
    part.kind === "field" &&
    [...indexes.values()].some((each) => each.class === part.class && each.useBelow[part.field]);
  return !rules
    .flatMap(statementsOf)
    .some(
      (action) =>
        expressionsOf(action).some(retracts) ||
        (action.kind === "assign" && isTested(action.target)),
    );
}

const useCode = ({ use, useBelow }: IndexLayout | NodeLayout): Code =>
  `use:${JSON.stringify(use)},useBelow:${JSON.stringify(useBelow)}`;

function hashCode(code: TestCode, parameter: Code, parts: readonly Expression[]): Code {
  if (parts.length === 0) return "null";
  return code.guarded(parameter, parts, mixCode(code, parts), String(NO_KEY));
}

/** A missing bound is 0 on both sides, which always holds. */
function spanCode(code: TestCode, parameter: Code, { split }: Step, side: "own" | "other"): Code {
  const ends = side === "own" ? [split.below, split.above] : [split.above, split.below];
  const parts = ends.flatMap((bound) =>
    bound ? [bound[side], ...(side === "other" && bound.gap ? [bound.gap.size] : [])] : [],
  );
  if (parts.length === 0) return "null";
  const values = ends.map((bound) => {
    if (!bound) return "0";
    const { gap, isBelow } = bound;
    const value = code.value(bound[side]);
    if (side === "own" || !gap) return value;
    return `$shift(${value},${code.value(gap.size)},${gap.sign},${isBelow ? 1 : -1})`;
  });
  const span = `$span(${values.join()},${ends[0]?.isStrict ?? false})`;
  return code.guarded(parameter, parts, span, "null");
}

/** Gathers the `surroundings` and `inputs` of a network. Equal inputs are evaluated once. */
class SurroundingsCode {
  private readonly plans: SurroundingsPlan[] = [];
  private readonly inputs = new Map<Code, number>();
  private readonly switchesRules: boolean;

  constructor(private readonly compiler: Compiler) {
    this.switchesRules = compiler.debug || /\b(en|dis)able\b/.test(compiler.ruleset.source);
  }

  get isEmpty(): boolean {
    return this.plans.length === 0;
  }

  /** Returns the reader's place, or −1 if it reads nothing of the kind. */
  add(reads: Reads): number {
    if (!reads.hasSurroundings) return -1;
    const reader = this.plans.length;
    const rules = [...reads.blocks].flatMap((block) => block.rules);
    const inputs = [
      ...reads.inputs.map((input) => this.inputCode(input)),
      ...[...reads.listVariables].map((variable) => `$watch(${reader},v[${variable}])`),
      ...rules
        .filter(({ periods }) => this.switchesRules || periods.length > 0)
        .map(({ index }) => `rt.rules[${index}].active`),
      ...(reads.clock ? ["rt.clock"] : []),
    ];
    this.plans.push({
      inputs: [...new Set(inputs)].map((input) => this.placeOf(input)),
      fields: [...reads.fields].flatMap(([owner, fields]) =>
        [...fields].map((field): [number, number] => [owner, field]),
      ),
      anyList: reads.anyList,
      anyContainer: reads.anyContainer,
      memory: reads.memory,
    });
    return reader;
  }

  members(): Code {
    const inputs = [...this.inputs.keys()].map((input) => `()=>{let t;return ${input};}`);
    return `inputs:[${inputs.join(",\n")}],surroundings:${this.compiler.literal(this.plans)}`;
  }

  /** An input that fails gives a value that no other does. */
  private inputCode(input: Expression): Code {
    const code = this.compiler.expression(input);
    if (!this.compiler.canFail(input)) return code;
    return `(()=>{try{return ${code};}catch{return $faults;}})()`;
  }

  private placeOf(input: Code): number {
    if (!this.inputs.has(input)) this.inputs.set(input, this.inputs.size);
    return this.inputs.get(input)!;
  }
}
