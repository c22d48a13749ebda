// What the two versions did differently in a row.
import {
  agrees,
  lineAt,
  type Rule,
  ruleName,
  type Ruleset,
  type Runtime,
  toJson,
} from "../../rules";
import { bearingOn, pairRules, pairVariables, type RulePair, type VariablePair } from "./edits";
import { bothSides, type Effect, type Responsible, SIDES, type Sides } from "./figures";

const EFFECTS: Effect[] = ["started", "stopped", "changed"];
const [STARTED, STOPPED, CHANGED] = [0, 1, 2];
const [IDLE, ELSE, FIRED] = [0, 1, 2];

/** A cause is a number: a pair of rules, or after those of variables, with an effect. */
export class Causes {
  private readonly rules: RulePair[];
  private readonly variables: VariablePair[];
  /** By rule index, the place of its pair. */
  private readonly pairOf = bothSides((): number[] => []);
  /** The edited pairs of `init`, which bear on a row without firing in it. */
  private readonly editedAtStart: number[] = [];

  constructor(private readonly rulesets: Sides<Ruleset>) {
    this.rules = pairRules(rulesets);
    this.variables = pairVariables(rulesets);
    this.rules.forEach((pair, at) => {
      for (const side of SIDES) if (pair[side]) this.pairOf[side][pair[side].index] = at;
      if (pair.actsDifferently && rulesets.after.blocks[pair.after?.block ?? -1]?.name === "init")
        this.editedAtStart.push(at);
    });
  }

  /** Of the row that both have just run. */
  find(runtimes: Sides<Runtime>): number[] {
    const { before, after } = runtimes;
    const differing = this.variables.filter(
      (pair) => !isSame(before.variables[pair.before.index], after.variables[pair.after.index]),
    );
    const differs = new Set(differing.map((pair) => pair.after.index));
    const causes: number[] = [];
    const moved = differing.map((pair) => after.writers[pair.after.index]);
    const active = new Set(this.editedAtStart);
    for (const side of SIDES)
      for (const rule of mayHaveFired(runtimes[side])) active.add(this.pairOf[side][rule]);
    for (const at of Int32Array.from(active).sort()) {
      const pair = this.rules[at];
      const [then, now] = [stateOf(pair.before, before), stateOf(pair.after, after)];
      let effect = now > then ? STARTED : now < then ? STOPPED : undefined;
      if (effect === undefined && this.actedDifferently(pair, runtimes, now, differs))
        effect = CHANGED;
      if (effect === undefined) continue;
      causes.push(at * EFFECTS.length + effect);
      if (pair.after) moved.push(pair.after.index);
    }
    this.variables.forEach(({ after: { index, fuzzy }, startsDifferently }, at) => {
      if (!startsDifferently || !(differs.has(index) || fuzzy)) return;
      const { rules, outputs } = this.rulesets.after;
      const isUsed =
        outputs.includes(index) || moved.some((rule) => rules[rule]?.reads.includes(index));
      if (isUsed) causes.push((this.rules.length + at) * EFFECTS.length + CHANGED);
    });
    return causes;
  }

  /** Words a cause, unless it cannot bear on this output. */
  describer(output: string): (cause: number) => Omit<Responsible, "rows"> | undefined {
    const bearing = bothSides((side) => bearingOn(output, this.rulesets[side]));
    return (cause) => {
      const at = Math.floor(cause / EFFECTS.length);
      const effect = EFFECTS[cause % EFFECTS.length];
      if (at < this.rules.length) {
        const pair = this.rules[at];
        if (!SIDES.some((side) => bearing[side].rules.has(pair[side]!))) return undefined;
        const line = bothSides((side) => pair[side]?.line ?? null);
        const side = pair.after ? "after" : "before";
        const rule = pair[side]!;
        const { table, name } = this.rulesets[side].blocks[rule.block];
        // A table's own bookkeeping is no rule that anybody wrote.
        const isFrame = table !== undefined && !rule.cells && rule.writes.length === 0;
        if (isFrame && pair.edit === "none") return undefined;
        return {
          kind: "rule",
          name: isFrame ? `table ${name}` : ruleName(rule),
          line,
          edit: pair.edit,
          effect,
        };
      }
      const pair = this.variables[at - this.rules.length];
      if (!SIDES.some((side) => bearing[side].variables.has(pair[side].index))) return undefined;
      const line = bothSides((side) => lineAt(this.rulesets[side], pair[side].from));
      return { kind: "variable", name: pair.after.name, line, edit: "edited", effect };
    };
  }

  private actedDifferently(
    { before, after, actsDifferently }: RulePair,
    runtimes: Sides<Runtime>,
    state: number,
    differs: Set<number>,
  ): boolean {
    if (!before || !after) return false;
    if (state === IDLE) {
      const isAtStart = this.rulesets.after.blocks[after.block].name === "init";
      return actsDifferently && isAtStart && after.writes.some((each) => differs.has(each));
    }
    if (firings(before, runtimes.before) !== firings(after, runtimes.after)) return true;
    const { writes } = after;
    const isElsewhere = writes.length === 0 || writes.length !== before.writes.length;
    return actsDifferently && (isElsewhere || writes.some((each) => differs.has(each)));
  }
}

/** All the rules that have fired in this cycle, and perhaps some others. */
const mayHaveFired = ({ firedLately, unlisted }: Runtime): number[] =>
  unlisted.concat(firedLately.items.slice(0, firedLately.count));

const firings = ({ index }: Rule, { fired, firedBefore }: Runtime): number =>
  fired[index] - firedBefore[index];

function stateOf(rule: Rule | undefined, runtime: Runtime): number {
  if (!rule || firings(rule, runtime) === 0) return IDLE;
  const hasElse = rule.body.kind === "if" && rule.body.otherwise !== undefined;
  return hasElse && runtime.truths[rule.index] === false ? ELSE : FIRED;
}

type Value = Runtime["variables"][number];

function isSame(then: Value, now: Value): boolean {
  if (then === now || typeof then !== "object" || typeof now !== "object") return then === now;
  return agrees(toJson(then), toJson(now));
}
