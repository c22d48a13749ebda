import type { BlockAtStep } from "../../../debug/explain/explainer";
import type { Level } from "../../../debug/matching/levels";
import { Matcher } from "../../../debug/matching/matcher";
import { NO_BINDINGS } from "../../../debug/recording/bindings";
import { factRef } from "../../../debug/recording/describe";
import type { Drawing, NetworkNode, NetworkPicture } from "../../../debug/views";
import { type Expression, ruleName, type Selector } from "../../../language/checked";
import type { Span } from "../../../language/syntax/tree";
import type { Struct } from "../../../runtime/values";
import { isWhen, type When } from "../compile/whenRule";
import { freshnessAt } from "./explainer";

const MOST_RULES = 60;
const MATCHES_SHOWN = 8;
const CANDIDATES_TRIED = 1_000_000;

/** Where an engine makes the tests of one selector. Rules that share a part give the same object. */
export interface SelectorParts {
  /** What holds the facts that pass `filter`. */
  index: object;
  filter: Expression[];
  /** What makes the tests of `join`, and the aggregate if there is one. */
  node: object;
  join: Expression[];
}

/** The parts that an engine builds for a block's rules, with the matches that pass each at the step. */
export function networkPicture(
  subject: BlockAtStep,
  partsOf: (rule: When) => SelectorParts[],
  caption: string,
): Drawing {
  const network = new Network(subject);
  const rules = subject.block.rules.filter(isWhen);
  const shown = rules.slice(0, MOST_RULES);
  for (const rule of shown) network.add(rule, partsOf(rule), CANDIDATES_TRIED / shown.length);
  return {
    kind: "network",
    caption: `${caption} Each node counts its matches, and a rule those still to fire.`,
    nodes: [...network.nodes.values()],
    edges: network.edges,
    cutShort: rules.length > MOST_RULES,
  };
}

class Network {
  readonly nodes = new Map<object, NetworkNode>();
  readonly edges: NetworkPicture["edges"] = [];

  constructor(private readonly at: BlockAtStep) {}

  add(rule: When, parts: SelectorParts[], candidates: number): void {
    const { run, step, call } = this.at;
    const bindings = call?.bindingsAt(step) ?? NO_BINDINGS;
    const matcher = new Matcher(run, rule.body.selectors, step, bindings, { left: 0 });
    const { levels } = matcher.plan;
    const indexes = levels.map((level, at) => this.indexNode(matcher, level, parts[at]));
    const firstNew = this.nodes.size;
    let left: NetworkNode | undefined;
    const joins = levels.map(
      ({ selector }, at) => (left = this.selectorNode(selector, parts[at], left, indexes[at])),
    );
    const end = this.node(rule, "rule", ruleName(rule), rule, [left]);
    const isFresh = freshnessAt(run, rule, step);
    matcher.budget.left = candidates;
    const isWhole = matcher.search((facts, depth) => {
      if (joins[depth - 1].id >= firstNew) this.hold(joins[depth - 1], facts);
      if (depth === levels.length && isFresh(facts)) this.hold(end, facts);
      return true;
    });
    for (const node of [...joins, end]) node.cutShort ||= !isWhole && node.id >= firstNew;
  }

  /** An index without a filter holds the whole class, and is drawn as that. */
  private indexNode(matcher: Matcher, level: Level, { index, filter }: SelectorParts): NetworkNode {
    if (this.nodes.has(index)) return this.nodes.get(index)!;
    const type = this.at.run.ruleset.classes[level.pattern.class];
    const facts = matcher.factsOf(level).toReversed();
    const root = this.node(type, "class", type.name, type, []);
    if (root.count === 0) for (const fact of facts) this.hold(root, [fact]);
    if (filter.length === 0) return root;
    const node = this.node(index, "filter", this.textOf(filter), level.pattern, [root]);
    const tests = level.filters.filter(({ expression }) => filter.includes(expression));
    for (const fact of facts) if (matcher.passes(level, tests, fact)) this.hold(node, [fact]);
    return node;
  }

  /** A first selector that tests nothing passes its index on, and is drawn as that. */
  private selectorNode(
    selector: Selector,
    { node, join }: SelectorParts,
    left: NetworkNode | undefined,
    right: NetworkNode,
  ): NetworkNode {
    const { kind } = selector;
    if (kind === "fact" && !left && join.length === 0) return right;
    const label = kind === "aggregate" ? this.at.run.places.text(selector) : this.textOf(join);
    const drawnAs = kind !== "fact" ? kind : left ? "join" : "filter";
    return this.node(node, drawnAs, label || "any", selector, [left, right]);
  }

  private node(
    part: object,
    kind: NetworkNode["kind"],
    label: string,
    span: Span,
    inputs: (NetworkNode | undefined)[],
  ): NetworkNode {
    if (!this.nodes.has(part)) {
      const id = this.nodes.size;
      const place = this.at.run.places.of(span);
      this.nodes.set(part, { id, kind, label, place, count: 0, cutShort: false, matches: [] });
      for (const input of new Set(inputs)) if (input) this.edges.push({ from: input.id, to: id });
    }
    return this.nodes.get(part)!;
  }

  private hold(node: NetworkNode, facts: readonly Struct[]): void {
    if (node.count++ < MATCHES_SHOWN)
      node.matches.push(facts.map((fact) => factRef(this.at.run, fact)));
  }

  private textOf(tests: Expression[]): string {
    const textOfTest = (test: Expression): string => {
      const text = this.at.run.places.text(test);
      return test.kind === "or" && tests.length > 1 ? `(${text})` : text;
    };
    return tests.map(textOfTest).join(" and ");
  }
}
