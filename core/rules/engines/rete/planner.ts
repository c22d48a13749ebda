import type { Expression } from "../../language/checked";
import { conditionsOf, patternOf } from "../../language/walk";
import type { Code, Compiler } from "../../compiler/compiler";
import { Bindings } from "../patterns/compile/bindings";
import { Reads } from "../patterns/compile/reads";
import { TestCode } from "../patterns/compile/testCode";
import { type When, whenRuleMembers } from "../patterns/compile/whenRule";
import { type FieldUse, UNREAD } from "../patterns/fieldUse";
import { NO_KEY } from "./none";
import { type SplitTest, splitTest, thresholdsOf } from "./compile/splitTest";
import { SurroundingsCode } from "./compile/surroundingsCode";

const ROLES = { fact: "join", not: "guard", exists: "guard", aggregate: "aggregate" };

/** Each is complete but for `useBelow`, which grows with every rule that shares it. */
interface IndexDraft {
  place: number;
  members: Code;
  useBelow: FieldUse;
}

interface NodeDraft {
  place: number;
  members: Code;
  index: IndexDraft;
  use: (FieldUse | null)[];
  useBelow: (FieldUse | null)[];
}

/** A selector of the rule in hand. */
interface Step {
  bindings: Bindings;
  at: number;
  split: SplitTest;
  /** What its node evaluates. */
  parts: Expression[];
}

/** The `RetePlan` of some rules. Equal indexes, and nodes after equal selectors, are shared. */
export function networkCode(rules: readonly When[], compiler: Compiler): Code {
  const network = new NetworkDraft(compiler);
  const plans = rules.map(
    (rule) => `{${whenRuleMembers(rule, compiler)},node:${network.add(rule)}}`,
  );
  const members = `${network.members()},rules:[${plans.join(",\n")}]`;
  return `({faults:$faults,mix:$mix,watch:$watch})=>({${members}})`;
}

class NetworkDraft {
  private readonly indexes = new Map<string, IndexDraft>();
  private readonly nodes = new Map<string, NodeDraft>();
  private readonly surroundings: SurroundingsCode;

  constructor(private readonly compiler: Compiler) {
    this.surroundings = new SurroundingsCode(compiler);
  }

  /** Returns the place of the rule's last node. */
  add({ body }: When): number {
    const bindings = new Bindings(body.selectors);
    const path: NodeDraft[] = [];
    for (const at of body.selectors.keys())
      path.push(this.node(bindings, at, path.at(-1)?.place ?? -1));
    path.forEach((node, depth) => {
      for (const earlier of path.slice(0, depth + 1)) {
        earlier.useBelow = earlier.useBelow.map((use, at) => merge(use, node.use[at]));
      }
    });
    const { use } = this.reads(conditionsOf(body), bindings);
    path.forEach(({ index }, at) => (index.useBelow = merge(index.useBelow, use[at])!));
    return path.at(-1)!.place;
  }

  members(): Code {
    const list = (drafts: Iterable<IndexDraft | NodeDraft>): Code =>
      [...drafts]
        .map(({ members, useBelow }) => `{${members},useBelow:${JSON.stringify(useBelow)}}`)
        .join(",\n");
    const graph = `indexes:[${list(this.indexes.values())}],nodes:[${list(this.nodes.values())}]`;
    return `${graph},${this.surroundings.members()}`;
  }

  private node(bindings: Bindings, at: number, parent: number): NodeDraft {
    const selector = bindings.selectors[at];
    const split = splitTest(bindings, at, this.compiler.ruleset);
    const aggregate = selector.kind === "aggregate" ? selector : undefined;
    const extras = [aggregate?.value, aggregate?.test];
    const key = [
      [parent, selector.kind, aggregate?.aggregate, patternOf(selector).class],
      [...split.filter, ...split.join].map((part) => bindings.signature(part, at)).sort(),
      extras.map((part) => bindings.signature(part, at)),
    ].join("\n");
    if (!this.nodes.has(key)) {
      const parts = [...split.join, ...extras.filter((part) => part !== undefined)];
      this.nodes.set(key, this.newNode({ bindings, at, split, parts }, parent));
    }
    return this.nodes.get(key)!;
  }

  private newNode(step: Step, parent: number): NodeDraft {
    const { at, split } = step;
    const index = this.index(step);
    const { code, reads, reader } = this.testCode(step, step.parts);
    const use = reads.use.slice(0, at);
    const others = split.keys.map(({ other }) => other);
    const getter = (parameter: Code, part?: Expression): Code =>
      part ? code.guarded(parameter, [part], code.value(part), "null") : "null";
    const thresholds = thresholdsOf(step.bindings, at, split, this.compiler.ruleset).map(
      ({ own, limit }) => `{own:${getter(code.fact, own)},limit:${getter("", limit)}}`,
    );
    const members = [
      `${code.members(split.join)},parent:${parent},index:${index.place},thresholds:[${thresholds.join()}]`,
      `hash:${hashCode(code, "$b", others)},use:${JSON.stringify(use)},surroundings:${reader}`,
    ].join();
    return { place: this.nodes.size, members, index, use, useBelow: use };
  }

  private index(step: Step): IndexDraft {
    const { bindings, at, split, parts } = step;
    const selector = bindings.selectors[at];
    const owner = patternOf(selector).class;
    const use =
      this.reads([...split.filter, ...parts], bindings).use[at] ??
      this.compiler.ruleset.classes[owner].fields.map(() => UNREAD);
    const owns = split.keys.map(({ own }) => own);
    const head = `class:${owner},role:"${ROLES[selector.kind]}",use:${JSON.stringify(use)}`;
    const signatures = (list: Expression[]): string[] =>
      list.map((part) => bindings.signature(part, at));
    const key = [head, signatures(split.filter).sort(), signatures(owns)].join("\n");
    if (!this.indexes.has(key)) {
      const { code, reader } = this.testCode(step, owns);
      const members = [
        `${head},filter:${split.filter.length > 0 ? code.all(code.fact, split.filter) : "null"}`,
        `constants:${this.compiler.literal(split.constants)}`,
        `hash:${hashCode(code, code.fact, owns)},surroundings:${reader}`,
      ].join();
      this.indexes.set(key, { place: this.indexes.size, members, useBelow: use });
    }
    return this.indexes.get(key)!;
  }

  /** Makes a reader of the surroundings of some parts, and code that names its lists to it. */
  private testCode(
    { bindings, at }: Step,
    parts: Expression[],
  ): { code: TestCode; reads: Reads; reader: number } {
    const reads = this.reads(parts, bindings);
    const reader = this.surroundings.add(reads);
    const watch = (list: Code): Code => `$watch(${reader},${list})`;
    const wrap = (part: Expression): typeof watch | undefined =>
      reads.lists.has(part) ? watch : undefined;
    return { code: new TestCode(this.compiler, bindings, at, wrap), reads, reader };
  }

  private reads(parts: readonly Expression[], bindings: Bindings): Reads {
    return new Reads(parts, bindings, this.compiler.ruleset);
  }
}

function hashCode(code: TestCode, parameter: Code, parts: readonly Expression[]): Code {
  if (parts.length === 0) return "null";
  const hash = parts.reduce((sofar, part) => `$mix(${sofar},${code.value(part)})`, "0");
  return code.guarded(parameter, parts, hash, String(NO_KEY));
}

function merge(a: FieldUse | null, b: FieldUse | null): FieldUse | null {
  return a && b ? a.map((use, field) => Math.max(use, b[field])) : (a ?? b);
}
