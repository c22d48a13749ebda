import { isPlain } from "../../compiler/properties";
import type { Expression, Ruleset } from "../../language/checked";
import { INTEGER } from "../../language/types";
import { conditionsOf, conjunctsOf, equalSides, patternOf } from "../../language/walk";
import type { Value } from "../../runtime/values";
import { Reads } from "../patterns/compile/reads";
import { SelectorNames } from "../patterns/compile/testCode";
import type { When } from "../patterns/compile/whenRule";
import { type FieldUse, UNREAD } from "../patterns/fieldUse";
import { type Bounds, boundsOf } from "./bounds";
import type { IndexPlan, NodePlan } from "./plan";

const ROLES = { fact: "join", not: "guard", exists: "guard", aggregate: "aggregate" } as const;

/** The selector for which a part was first needed. */
export interface Step {
  bindings: SelectorNames;
  at: number;
  split: SplitTest;
  /** What its node evaluates. */
  parts: Expression[];
}

export interface IndexLayout extends Pick<IndexPlan, "class" | "role" | "use" | "useBelow"> {
  place: number;
  step: Step;
}

export interface NodeLayout extends Pick<NodePlan, "parent" | "use" | "useBelow"> {
  place: number;
  step: Step;
  index: IndexLayout;
}

/**
 * The indexes and nodes of a network, from which both its code and its picture are made. Equal
 * indexes, and nodes after equal selectors, are shared, and `useBelow` grows with each rule.
 */
export class Layout {
  readonly indexes = new Map<string, IndexLayout>();
  readonly nodes = new Map<string, NodeLayout>();

  constructor(private readonly ruleset: Ruleset) {}

  /** Returns the node of each of the rule's selectors. */
  add({ body }: When): NodeLayout[] {
    const bindings = new SelectorNames(body.selectors);
    const path: NodeLayout[] = [];
    for (const at of body.selectors.keys())
      path.push(this.node(bindings, at, path.at(-1)?.place ?? -1));
    path.forEach((node, depth) => {
      for (const earlier of path.slice(0, depth + 1)) {
        earlier.useBelow = earlier.useBelow.map((use, at) => merge(use, node.use[at]));
      }
    });
    const { use } = new Reads(conditionsOf(body), bindings, this.ruleset);
    path.forEach(({ index }, at) => (index.useBelow = merge(index.useBelow, use[at])!));
    return path;
  }

  private node(bindings: SelectorNames, at: number, parent: number): NodeLayout {
    const selector = bindings.selectors[at];
    const split = splitTest(bindings, at, this.ruleset);
    const aggregate = selector.kind === "aggregate" ? selector : undefined;
    const extras = [aggregate?.value, aggregate?.test];
    const key = [
      [parent, selector.kind, aggregate?.aggregate, patternOf(selector).class],
      [...split.filter, ...split.join].map((part) => bindings.signature(part, at)).sort(),
      extras.map((part) => bindings.signature(part, at)),
    ].join("\n");
    if (!this.nodes.has(key)) {
      const parts = [...split.join, ...extras.filter((part) => part !== undefined)];
      const step = { bindings, at, split, parts };
      if (at > 0 && !split.below && !split.above) boundByNothing(step, this.ruleset);
      const use = new Reads(parts, bindings, this.ruleset).use.slice(0, at);
      const place = this.nodes.size;
      this.nodes.set(key, { place, step, parent, index: this.index(step), use, useBelow: use });
    }
    return this.nodes.get(key)!;
  }

  private index(step: Step): IndexLayout {
    const { bindings, at, split, parts } = step;
    const selector = bindings.selectors[at];
    const owner = patternOf(selector).class;
    const role = ROLES[selector.kind];
    const use =
      new Reads([...split.filter, ...parts], bindings, this.ruleset).use[at] ??
      this.ruleset.classes[owner].fields.map(() => UNREAD);
    const filter = split.filter.map((part) => bindings.signature(part, at)).sort();
    const keys = split.keys.map(({ own }) => bindings.signature(own, at));
    const ends = [split.below, split.above].map((bound) => bindings.signature(bound?.own, at));
    const key = [owner, role, use, filter, keys, ends, split.below?.isStrict].join("\n");
    const place = this.indexes.size;
    if (!this.indexes.has(key))
      this.indexes.set(key, { place, step, class: owner, role, use, useBelow: use });
    return this.indexes.get(key)!;
  }
}

function merge(a: FieldUse | null, b: FieldUse | null): FieldUse | null {
  return a && b ? a.map((use, field) => Math.max(use, b[field])) : (a ?? b);
}

/** A selector's test, sorted into what an index can do and what is left for its node. */
interface SplitTest extends Bounds {
  /** These depend on the fact's own fields alone. */
  filter: Expression[];
  constants: [field: number, value: Value][];
  /** The sides of equality tests: one depends on the fact and no other, one not on the fact. */
  keys: { own: Expression; other: Expression; test: Expression }[];
  /** All that the filter leaves, equality tests included. */
  join: Expression[];
}

function splitTest(bindings: SelectorNames, at: number, ruleset: Ruleset): SplitTest {
  const { test, local } = patternOf(bindings.selectors[at]);
  const mentions = (part: Expression): number[] => bindings.mentioned([part]);
  const split: SplitTest = { filter: [], constants: [], keys: [], join: [], unbroken: [] };
  for (const condition of conjunctsOf(test)) {
    const isFilter =
      mentions(condition).every((mentioned) => mentioned === local) &&
      !new Reads([condition], bindings, ruleset).hasSurroundings;
    (isFilter ? split.filter : split.join).push(condition);
    for (const [own, other] of equalSides(condition)) {
      if (mentions(own).join() !== String(local) || mentions(other).includes(local)) continue;
      if (!isFilter) split.keys.push({ own, other, test: condition });
      else if (own.kind === "field" && own.object.kind === "local" && other.kind === "literal") {
        split.constants.push([own.field, other.value]);
      }
    }
  }
  const signature = ({ own }: SplitTest["keys"][0]): string => bindings.signature(own, at);
  split.keys.sort(
    (a, b) => Number(signature(a) > signature(b)) - Number(signature(a) < signature(b)),
  );
  return { ...split, ...boundsOf(split.join, bindings, at, ruleset) };
}

/** The parts of a node's `position`, if it has one. */
export function positionOf({ bindings, at, split }: Step, ruleset: Ruleset): Expression[] {
  const selector = bindings.selectors[at];
  const bound = split.below ?? split.above;
  if (selector.kind !== "aggregate" || selector.aggregate === "collect" || !bound) return [];
  const { local } = patternOf(selector);
  const parts = [bound.own, ...split.keys.map(({ own }) => own)];
  const isOwn = (part: Expression): boolean =>
    bindings.mentioned([part]).every((mentioned) => mentioned === local) &&
    !new Reads([part], bindings, ruleset).hasSurroundings;
  const fits = (test: Expression): boolean =>
    split.unbroken.includes(test) ||
    split.keys.some((key) => key.test === test) ||
    !bindings.mentioned([test]).includes(local);
  return split.join.every(fits) && [...parts, selector.value ?? bound.own].every(isOwn)
    ? parts
    : [];
}

/** Lets the tokens of an aggregate over a whole group share its summary, as if the group were a range. */
function boundByNothing(step: Step, ruleset: Ruleset): void {
  const zero: Expression = { kind: "literal", value: 0, type: INTEGER, from: 0, to: 0 };
  const below = { own: zero, other: zero, isBelow: true, isStrict: false };
  if (positionOf({ ...step, split: { ...step.split, below } }, ruleset).length > 0)
    step.split.below = below;
}

/** The `Threshold`s of a fact selector's join, or none if it has other tests with surroundings. */
export function thresholdsOf(
  bindings: SelectorNames,
  at: number,
  { join }: SplitTest,
  ruleset: Ruleset,
): { own?: Expression; limit: Expression }[] {
  const { kind, local } = bindings.selectors[at];
  const hasSurroundings = (part: Expression): boolean =>
    new Reads([part], bindings, ruleset).hasSurroundings;
  const isOrdered = ({ type }: Expression): boolean =>
    ["integer", "double", "date"].includes(type.kind);
  const thresholds = (kind === "fact" ? join.filter(hasSurroundings) : []).map((test) => {
    if (isPlain(test)) return { limit: test };
    if (test.kind !== "compare" || test.operator === "==") return undefined;
    const [own, limit] = isPlain(test.right) ? [test.left, test.right] : [test.right, test.left];
    const isOwn = bindings.mentioned([own]).join() === String(local) && !hasSurroundings(own);
    return isOwn && isPlain(limit) && isOrdered(own) && isOrdered(limit)
      ? { own, limit }
      : undefined;
  });
  return thresholds.every((threshold) => threshold !== undefined) ? thresholds : [];
}
