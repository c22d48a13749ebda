// Walks from rows that have served before to one that meets a target: it mends what the rule needs,
// then silences what overrules it, then moves the tests downstream to their boundaries.
import { Random } from "../../../base";
import type { Bearing, Example, Json, MutantRunner, Prerequisite, Rule } from "../../../rules";
import type { MutationSite, Sites, CaseTarget, Trace, Lookout } from "../../../rules";
import { agrees, ownCondition, gapOf, needOf, testsOf } from "../../../rules";
import { type Axis, isFarFetched } from "../search/axes";
import { pick, Steering, type Wish } from "./steering";

/** `home` is the plausible row from which it was reached. */
export interface Row {
  inputs: Example;
  home: Example;
}

interface Standing {
  inputs: Example;
  /** 0 if the target is met, and under 1 once its rule has all that it needs. */
  score: number;
  wishes: Wish[];
}

interface Rival {
  site: MutationSite;
  sharesWrites: boolean;
}

const MOST_REMEMBERED = 8;
const PATIENCE = 14;
const DEEPEST_CALL = 4;

const squashed = (size: number): number => (size >= 0 ? 1 - 1 / (1 + Math.log1p(size)) : 1);

/** A mutant that fails is told from the ruleset too. */
const differ = (plain: Json[], mutated: Json[] | undefined): boolean =>
  !mutated ||
  plain.some((value, at) => value !== mutated[at] && !agrees(value, mutated[at])) ||
  plain.length !== mutated.length;

/** `known` is the row's outcome without a mutation, if the caller has it. */
export function meets(
  runner: MutantRunner,
  target: CaseTarget,
  inputs: Example,
  known?: Json[],
): boolean {
  const { mutation, rule, isUnseen } = target;
  const trace = runner.run(inputs, mutation);
  if (!mutation) return trace.outcome !== undefined && trace.fired[rule!.index] > 0;
  if (!trace.isAltered) return false;
  const plain = known ?? runner.run(inputs).outcome;
  return plain !== undefined && (isUnseen === true || differ(plain, trace.outcome));
}

export interface Finder {
  /** Tries about so many rows. */
  hunt(target: CaseTarget, effort: number): Row | undefined;
  remember?(target: CaseTarget, row: Row): void;
}

export class Hunter implements Finder {
  readonly steering: Steering;
  private readonly random = new Random(1);
  private readonly sites: Sites;
  /** Rows that met a target there, the latest last. */
  private readonly served = new Map<MutationSite | Rule | undefined, Row[]>();
  private readonly rivals = new Map<Rule, Rival[]>();
  private readonly readers = new Map<number, MutationSite[]>();

  constructor(
    private readonly runner: MutantRunner,
    private readonly axes: readonly Axis[],
    private readonly homes: readonly Example[],
  ) {
    this.sites = runner.sites;
    this.steering = new Steering(runner, axes, this.random);
  }

  remember({ site, rule }: Pick<CaseTarget, "site" | "rule">, row: Row): void {
    for (const key of new Set([site, rule, undefined])) {
      const rows = (this.served.get(key) ?? []).filter(({ inputs }) => inputs !== row.inputs);
      this.served.set(key, [...rows.slice(1 - MOST_REMEMBERED), row]);
    }
  }

  /**
   * A walk that may use unknown values may use far-fetched ones too, which the target seldom needs.
   * For a row that has both, this seeks another with only the former.
   */
  tame(target: CaseTarget, { inputs, home }: Row, effort: number): Row | undefined {
    const isWild = (row: Example): boolean =>
      this.axes.some((axis) => isFarFetched(axis, row[axis.name]));
    const gaps = this.axes
      .filter(({ name }) => inputs[name] === null)
      .map(({ name }): Example => ({ [name]: null }));
    if (gaps.length === 0 || !isWild(inputs)) return undefined;
    this.steering.isBold = false;
    const starts = [...gaps, Object.assign({}, ...gaps) as Example];
    const found = this.hunt(target, effort, (attempt) => {
      const real = attempt < starts.length ? home : pick(this.homes, this.random);
      return { inputs: { ...real, ...starts[attempt % starts.length] }, home: real };
    });
    return found && !isWild(found.inputs) ? found : undefined;
  }

  hunt(
    target: CaseTarget,
    effort: number,
    startAt = (attempt: number): Row => this.startFor(target, attempt),
  ): Row | undefined {
    const { random, steering } = this;
    const { site, rule } = target;
    const own = site?.inputs.length ? site.inputs : rule && this.sites.inputsOf(rule);
    for (let left = effort, attempt = 0; left > 0; attempt++) {
      const start = startAt(attempt);
      const needs = [...target.needs, ...this.callsOf(rule), ...this.guessFor(target, attempt)];
      const tests = needs.flatMap(([condition]) => testsOf(condition));
      const watch = {
        rule,
        tests: [...tests.map((test) => this.sites.at(test)), site].filter((each) => !!each),
      };
      let best = this.assess(target, needs, watch, start.inputs);
      left--;
      const patience = PATIENCE + Math.sqrt(effort);
      for (
        let idle = 0, least = best.score;
        best.score > 0 && idle < patience && left > 0;
        idle++, left--
      ) {
        const draw = random.next();
        const isSteered = best.wishes.length > 0 && draw < (best.score < 1 ? 0.65 : 0.9);
        const inputs = isSteered
          ? steering.grant(best.inputs, pick(best.wishes, random))
          : steering.shake(best.inputs, random.next() < 0.5 ? own : undefined);
        const next = this.assess(target, needs, watch, inputs);
        if (next.score < least * 0.999) [idle, least] = [0, next.score];
        if (
          next.score <= best.score ||
          (next.score < best.score + 1.5 && random.next() < (next.score < 1 ? 0.3 : 0.08))
        )
          best = next;
      }
      if (best.score > 0) continue;
      const row = { inputs: best.inputs, home: start.home };
      this.remember(target, row);
      return row;
    }
    return undefined;
  }

  private startFor({ site, rule, rivals = [] }: CaseTarget, attempt: number): Row {
    const { random, served } = this;
    const kin = rule ?? pick(this.readersOf(site!), random)?.rule;
    const [atSite, atRule] = [site, kin].map((key) => (key && served.get(key)) ?? []);
    const latest = atSite.at(-1) ?? atRule.at(-1);
    if (attempt === 0 && latest) return latest;
    const others = served.get(random.next() < 0.5 ? pick(rivals, random) : undefined) ?? [];
    const known = [...atSite, ...atRule, ...others.slice(-3)];
    if (attempt > 0 && known.length > 0 && random.next() < 0.6) return pick(known, random);
    const home = pick(this.homes, random);
    let inputs = home;
    for (
      let count = random.below(2 * Math.min(attempt, this.steering.names.length));
      count > 0;
      count--
    )
      inputs = this.steering.shake(inputs);
    return { inputs, home };
  }

  /** What one way to call a rule's block needs. */
  private callsOf(rule: Rule | undefined, depth = 0): Prerequisite[] {
    const call = rule && depth < DEEPEST_CALL && pick(this.sites.calls[rule.block], this.random);
    return call ? [...call.needs, ...this.callsOf(call.rule, depth + 1)] : [];
  }

  /** What may let a change reach the outputs: a rival that holds too, or a later rule that reads it. */
  private guessFor(
    { rule, site, rivals, isUnseen }: CaseTarget,
    attempt: number,
  ): readonly Prerequisite[] {
    const { random } = this;
    const holds = (rival: Rule | undefined): Prerequisite[] => {
      const condition = rival && rival !== rule && ownCondition(rival);
      return condition ? [[condition, true]] : [];
    };
    const draw = random.next();
    if (rivals && (attempt === 0 || draw < 0.8))
      return holds(draw < 0.4 ? rivals.at(-1) : pick(rivals, random));
    if (!site || isUnseen || (attempt === 0 && rule) || draw < 0.3) return [];
    if (rule && draw < 0.5) return holds(pick(this.sites.ruleset.blocks[rule.block].rules, random));
    const reader = pick(this.readersOf(site), random) as MutationSite | undefined;
    return reader ? [...reader.needs, ...this.callsOf(reader.rule)] : [];
  }

  /** The sites of other rules that may read what a site has a say in. */
  private readersOf({ rule, holder }: MutationSite): MutationSite[] {
    const written = holder === undefined ? (rule?.writes ?? []) : [holder];
    const variable = pick(written, this.random);
    if (!this.readers.has(variable))
      this.readers.set(
        variable,
        this.sites.all.filter((site) => site.rule?.reads.includes(variable)),
      );
    return this.readers.get(variable)!;
  }

  private assess(
    target: CaseTarget,
    needs: readonly Prerequisite[],
    watch: Lookout,
    inputs: Example,
  ): Standing {
    const { mutation, site, rule, bearing } = target;
    const mutated = this.runner.run(inputs, mutation, watch);
    const { isAltered } = mutated;
    const plain = isAltered ? this.runner.run(inputs, undefined, watch) : mutated;
    const wishes: Wish[] = [];
    const isMet = mutation
      ? isAltered && (target.isUnseen || differ(plain.outcome ?? [], mutated.outcome))
      : plain.fired[rule!.index] > 0;
    if (isMet && plain.outcome) return { inputs, score: 0, wishes };

    let score = plain.outcome ? 0 : 5;
    for (const need of needs) score += this.shortfall(need, plain, wishes);
    if (site && !isAltered && plain.knows(site.index) && "site" in mutation!) {
      const { values, lefts, rights } = plain;
      const at = site.index;
      // A test that was only watched may be right as it is.
      if (plain.reached(at) || mutation.alter(values[at], lefts[at], rights[at]) === values[at]) {
        score +=
          1 +
          (bearing && "gap" in bearing
            ? squashed(Math.abs(gapOf(lefts[at], rights[at]) - bearing.gap))
            : 0);
        if (bearing && site.kind === "test") wishes.push(wishFor(site, plain, bearing));
        else if (bearing && "truth" in bearing)
          score += this.shortfall([site.expression, bearing.truth], plain, wishes);
      }
    }
    if (score === 0) score = this.obstruction(target, plain, mutated, wishes);
    return { inputs, score, wishes };
  }

  /** From 1 to 2 for each test that has to turn. */
  private shortfall([condition, wanted]: Prerequisite, trace: Trace, wishes: Wish[]): number {
    const need = needOf(condition, wanted);
    if ("test" in need) {
      const site = this.sites.at(need.test);
      if (!site || !trace.knows(site.index) || trace.values[site.index] === need.wanted) return 0;
      const wish = wishFor(site, trace, { truth: need.wanted });
      wishes.push(wish);
      return 1 + squashed(Math.abs(gapOf(wish.left, wish.right))) / 2;
    }
    const before = wishes.length;
    const gaps = need.parts.map((part) => this.shortfall([part, need.wanted], trace, wishes));
    if (need.needsAll) return gaps.reduce((sum, gap) => sum + gap, 0);
    const least = gaps.reduce((a, b) => Math.min(a, b));
    if (least === 0) wishes.length = before;
    return least;
  }

  /** Under 1. Wishes away the rules that get in the way, and moves later tests to where they would notice. */
  private obstruction({ rule }: CaseTarget, plain: Trace, mutated: Trace, wishes: Wish[]): number {
    const { all, ruleset } = this.sites;
    const blockers = new Set<MutationSite>();
    let nearest = Infinity;
    const { path } = plain;
    const rivals = rule ? this.rivalsOf(rule) : [];
    const isRanked = rule && (!mutated.isAltered || ruleset.blocks[rule.block].engine !== "Script");
    for (const trace of new Set([plain, mutated])) {
      for (const { site, sharesWrites } of rivals) {
        const holds = trace.values[site.index] === true && trace.reached(site.index);
        if (holds && (sharesWrites || isRanked)) blockers.add(site);
      }
    }
    for (const at of plain === mutated ? [] : path) {
      if (plain.lefts[at] === mutated.lefts[at] && plain.rights[at] === mutated.rights[at])
        continue;
      if (
        all[at].kind !== "test" ||
        !mutated.reached(at) ||
        plain.values[at] !== mutated.values[at]
      )
        continue;
      const gap = gapOf(plain.lefts[at], plain.rights[at]);
      const shift = gapOf(mutated.lefts[at], mutated.rights[at]) - gap;
      if (!shift) continue;
      nearest = Math.min(nearest, Math.abs(gap + shift / 2));
      wishes.push(
        wishFor(all[at], plain, { gap: -shift * pick([0, 0.5, 1], this.random), side: 0 }),
      );
    }
    const blocker = pick([...blockers], this.random) as MutationSite | undefined;
    if (blocker) {
      const trace =
        plain.reached(blocker.index) && plain.values[blocker.index] === true ? plain : mutated;
      this.turnAny([blocker.expression, false], trace, wishes);
    }
    const depth = path.length / (all.length + 1);
    if (!mutated.isAltered) return 0.95 - 0.1 * depth;
    return 0.1 + 0.5 * squashed(nearest) + 0.02 * squashed(blockers.size);
  }

  /** The conditions of the other rules of its block, and of those that write what it does. */
  private rivalsOf(rule: Rule): Rival[] {
    if (!this.rivals.has(rule)) {
      const rivals = this.sites.all.flatMap((site) => {
        const other = site.rule;
        if (!other || other === rule || ownCondition(other) !== site.expression) return [];
        const sharesWrites = other.writes.some((variable) => rule.writes.includes(variable));
        return sharesWrites || other.block === rule.block ? { site, sharesWrites } : [];
      });
      // Rules are hunted one after another, and a list for each would be a square.
      this.rivals.clear();
      this.rivals.set(rule, rivals);
    }
    return this.rivals.get(rule)!;
  }

  /** Wishes for each test that stands against a truth, however many others do. */
  private turnAny([condition, wanted]: Prerequisite, trace: Trace, wishes: Wish[]): void {
    const need = needOf(condition, wanted);
    if ("test" in need) this.shortfall([need.test, need.wanted], trace, wishes);
    else for (const part of need.parts) this.turnAny([part, need.wanted], trace, wishes);
  }
}

const wishFor = (site: MutationSite, { lefts, rights }: Trace, bearing: Bearing): Wish => ({
  site,
  left: lefts[site.index],
  right: rights[site.index],
  bearing,
});
