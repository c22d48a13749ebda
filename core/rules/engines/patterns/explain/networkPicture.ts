import type { Rule, Selector } from "../../../language/checked";
import type { Span } from "../../../language/syntax/tree";
import { Subjects } from "../../../analysis/regions/subjects";
import type { Struct } from "../../../runtime/values";
import { factRef } from "../../../debug/describe/values";
import type { Level, Test } from "../../../debug/matching/levels";
import { Matcher } from "../../../debug/matching/matcher";
import { freshnessAt } from "../../../debug/matching/refraction";
import { NO_BINDINGS } from "../../../debug/recording/bindings";
import { ruleName } from "../../../debug/recording/places";
import type { NetworkNode, NetworkPicture } from "../../../debug/views/pictures";
import type { BlockAtStep, Drawn } from "../../../debug/pictures/blockAtStep";

const MOST_RULES = 60;
const MATCHES_SHOWN = 8;
const CANDIDATES_TRIED = 1_000_000;

/** A block's network, with the matches that each node holds at the step. */
export function networkPicture(subject: BlockAtStep): Drawn<NetworkPicture> {
  const network = new Network(subject);
  const rules = subject.block.rules.filter(({ body }) => body.kind === "when");
  const shown = rules.slice(0, MOST_RULES);
  for (const rule of shown) {
    if (rule.body.kind === "when")
      network.add(rule, rule.body.selectors, CANDIDATES_TRIED / shown.length);
  }
  return {
    kind: "network",
    nodes: [...network.nodes.values()],
    edges: network.edges,
    cutShort: rules.length > MOST_RULES,
  };
}

class Network {
  readonly nodes = new Map<string, NetworkNode>();
  readonly edges: NetworkPicture["edges"] = [];
  private readonly subjects: Subjects;

  constructor(private readonly at: BlockAtStep) {
    this.subjects = new Subjects(at.scene.ruleset);
  }

  add(rule: Rule, selectors: Selector[], candidates: number): void {
    const { scene, step, call } = this.at;
    const matcher = new Matcher(scene, selectors, step, call?.bindingsAt(step) ?? NO_BINDINGS, {
      left: 0,
    });
    const { levels } = matcher.plan;
    const filters = levels.map((level) => this.filterNode(matcher, level));
    const firstJoin = this.nodes.size;
    let left: NetworkNode | undefined;
    const joins = levels.map(
      (level, depth) => (left = this.joinNode(level, depth, left, filters[depth])),
    );
    const end = this.node(`rule ${rule.index}`, "rule", ruleName(rule), rule, [joins.at(-1)]);
    const isFresh = freshnessAt(scene, rule, step);
    matcher.budget.left = candidates;
    const isWhole = matcher.search((facts, depth) => {
      if (joins[depth - 1].id >= firstJoin) this.hold(joins[depth - 1], facts);
      if (depth === levels.length && isFresh(facts)) this.hold(end, facts);
      return true;
    });
    for (const node of [...joins, end]) node.cutShort ||= !isWhole && node.id >= firstJoin;
  }

  private filterNode(matcher: Matcher, level: Level): NetworkNode {
    const type = this.at.scene.ruleset.classes[level.pattern.class];
    const fill = (node: NetworkNode, facts: () => Struct[]): NetworkNode => {
      if (node.count === 0) for (const fact of facts().toReversed()) this.hold(node, [fact]);
      return node;
    };
    const root = fill(this.node(`class ${type.index}`, "class", type.name, type, []), () =>
      matcher.factsOf(level),
    );
    if (level.filters.length === 0) return root;
    this.subjects.aliases.set(level.pattern.local, "own");
    const key = `filter ${root.id} ${this.keyOf(level.filters)}`;
    return fill(this.node(key, "filter", this.textOf(level.filters), level.pattern, [root]), () =>
      matcher.passing(level),
    );
  }

  private joinNode(
    level: Level,
    depth: number,
    left: NetworkNode | undefined,
    right: NetworkNode,
  ): NetworkNode {
    const { selector, pattern, joins, afterwards } = level;
    this.subjects.aliases.set(pattern.local, `member${depth}`).set(selector.local, `slot${depth}`);
    if (selector.kind === "fact" && !left) return right;
    const isAggregate = selector.kind === "aggregate";
    const made = isAggregate
      ? `${selector.aggregate} ${selector.value && this.subjects.keyOf(selector.value)}`
      : selector.kind;
    const key = `${made} ${left?.id} ${right.id} ${this.keyOf([...joins, ...afterwards])}`;
    const label = isAggregate ? this.at.scene.places.text(selector) : this.textOf(joins) || "any";
    return this.node(key, selector.kind === "fact" ? "join" : selector.kind, label, selector, [
      left,
      right,
    ]);
  }

  private node(
    key: string,
    kind: NetworkNode["kind"],
    label: string,
    span: Span,
    inputs: (NetworkNode | undefined)[],
  ): NetworkNode {
    if (!this.nodes.has(key)) {
      const id = this.nodes.size;
      this.nodes.set(key, {
        id,
        kind,
        label,
        place: this.at.scene.places.of(span),
        count: 0,
        cutShort: false,
        matches: [],
      });
      for (const input of new Set(inputs)) if (input) this.edges.push({ from: input.id, to: id });
    }
    return this.nodes.get(key)!;
  }

  private hold(node: NetworkNode, facts: readonly Struct[]): void {
    if (node.count++ < MATCHES_SHOWN)
      node.matches.push(facts.map((fact) => factRef(this.at.scene, fact)));
  }

  private keyOf(tests: Test[]): string {
    return tests.map(({ expression }) => this.subjects.keyOf(expression)).join();
  }

  private textOf(tests: Test[]): string {
    const texts = tests.map(({ expression }) => [
      expression.kind,
      this.at.scene.places.text(expression),
    ]);
    return texts
      .map(([kind, text]) => (kind === "or" && texts.length > 1 ? `(${text})` : text))
      .join(" and ");
  }
}
