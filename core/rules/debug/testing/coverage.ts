import {
  type Expression,
  type Rule,
  ruleName,
  type Ruleset,
  type Selector,
} from "../../language/checked";
import { conditionsOf, statementsOf, testsOf } from "../../language/walk";
import type { Probe } from "../../runtime/probe";
import { fails, testViews } from "../explain/tests";
import { whyNot } from "../explain/whyNot";
import { Recorder } from "../journal/recorder";
import type { Level } from "../matching/levels";
import { Matcher } from "../matching/matcher";
import { BlockCall } from "../recording/blockCall";
import { Places } from "../recording/places";
import type { Bindings, RecordedRun } from "../recording/recordedRun";
import type { RepeatableRun } from "../session/replay";
import type { Reason, WhyNot } from "../views";
import type { Coverage } from "./views";

const TRUE = 1;
const FALSE = 2;
const CANDIDATES_TRIED = 2_000;
const STEPS_TRIED = 12;

/** Adds up, over many runs, which rules fired and which results each test has had. */
export class CoverageTally {
  private readonly fired: Float64Array;
  /** By site. */
  private readonly seen: Uint8Array;
  private readonly tests: Expression[][];

  constructor(private readonly ruleset: Ruleset) {
    this.fired = new Float64Array(ruleset.rules.length);
    this.seen = new Uint8Array(ruleset.source.length);
    this.tests = ruleset.rules.map(testsIn);
  }

  /** Hears only of tests, for runs that need no recording. */
  probe(): Probe {
    const names = Object.getOwnPropertyNames(Recorder.prototype);
    const deaf = Object.fromEntries(names.map((name) => [name, () => -1])) as unknown as Probe;
    return {
      ...deaf,
      site: -1,
      path: -1,
      detailed: false,
      test: (site, result) => this.note(site, result),
    };
  }

  /** For a run that `judge` is to look at. */
  recorder(explainerOf: Recorder["explainerOf"]): Recorder {
    const recorder = new Recorder(this.ruleset, explainerOf);
    const test = recorder.test.bind(recorder);
    recorder.test = (site, result) => test(site, this.note(site, result));
    return recorder;
  }

  private note<Result>(site: number, result: Result): Result {
    this.seen[site] |= result === true ? TRUE : result === false ? FALSE : 0;
    return result;
  }

  addFirings(fired: Float64Array): void {
    fired.forEach((count, rule) => (this.fired[rule] += count));
  }

  /** Pattern engines look facts up rather than test them, so their tests are judged from a recording. */
  unreported(): Rule[] {
    return this.ruleset.rules.filter(
      ({ body, index }) => body.kind === "when" && !this.isCovered(this.tests[index]),
    );
  }

  judge(run: RecordedRun): void {
    const { history } = run;
    for (const rule of this.unreported()) {
      const selectors = rule.body.kind === "when" ? rule.body.selectors : [];
      for (const start of history.calls.upTo(rule.block, history.lastStep).slice(0, STEPS_TRIED)) {
        const call = new BlockCall(run, start, history.lastStep);
        const own = call.turns.filter((turn) => call.ruleOf(turn) === rule).slice(0, STEPS_TRIED);
        for (const step of [...own, ...(call.explainer.matchedAt?.(call, rule) ?? [])]) {
          if (!history.offReason(rule, step)) this.judgeSelectors(call, selectors, step);
        }
      }
    }
  }

  /** Tries each selector's tests on its facts, after each match of the selectors before it. */
  private judgeSelectors(call: BlockCall, selectors: Selector[], step: number): void {
    const matcher = new Matcher(call.run, selectors, step, call.bindingsAt(step), {
      left: 100 * CANDIDATES_TRIED,
    });
    const { plan, slots } = matcher;
    const bindings = (): Bindings =>
      new Map(plan.locals.map((local, slot) => [local, { value: slots[slot], step }]));
    const left = plan.levels.map(() => CANDIDATES_TRIED);
    const tryLevel = (level: Level | undefined, depth: number): boolean => {
      if (!level || left[depth] < 0) return true;
      const { selector, pattern } = level;
      const witness = matcher.witness(level);
      for (const fact of pattern.test
        ? [...(witness ? [witness] : []), ...matcher.factsOf(level)]
        : []) {
        if (this.isCovered([pattern.test!]) || left[depth]-- < 0) break;
        slots[level.slot] = fact;
        this.noteAll(call.run, pattern.test!, step, bindings());
      }
      if (selector.kind === "aggregate" && selector.test && left[depth]-- >= 0) {
        matcher.failures(level);
        this.noteAll(call.run, selector.test, step, bindings());
      }
      return true;
    };
    tryLevel(plan.levels[0], 0);
    matcher.search((_, depth) => tryLevel(plan.levels[depth], depth));
  }

  private noteAll(run: RecordedRun, condition: Expression, step: number, bindings: Bindings): void {
    for (const { from, result } of testViews(run, condition, step, bindings))
      this.note(from, result);
  }

  private isCovered(conditions: Expression[]): boolean {
    return conditions
      .flatMap(testsOf)
      .every((test) => !isTest(test) || this.seen[test.from] === (TRUE | FALSE));
  }

  report(): Coverage {
    const places = new Places(this.ruleset);
    const rules = this.ruleset.rules.map((rule) => ({
      rule: ruleName(rule),
      ...places.ref(rule).place,
      fired: this.fired[rule.index],
    }));
    // The rules of one template share its tests.
    const bySite = new Map(
      this.ruleset.rules.flatMap((rule) =>
        this.tests[rule.index].map((test) => [test.from, { rule, test }]),
      ),
    );
    const tests = [...bySite.values()].map(({ rule, test }) => ({
      rule: rule.template?.name ?? ruleName(rule),
      text: places.text(test),
      ...places.of(test),
      true: (this.seen[test.from] & TRUE) !== 0,
      false: (this.seen[test.from] & FALSE) !== 0,
    }));
    const share = <Item>(items: Item[], counts: (item: Item) => boolean): number =>
      items.length === 0 ? 1 : items.filter(counts).length / items.length;
    return {
      ruleShare: share(rules, ({ fired }) => fired > 0),
      testShare: share(tests, (test) => test.true && test.false),
      rules,
      tests,
    };
  }
}

/** A bare `true` can only go one way. */
const isTest = (test: Expression): boolean => test.kind !== "literal";

function testsIn(rule: Rule): Expression[] {
  const { body } = rule;
  const selectors = body.kind === "when" ? body.selectors : [];
  const values = selectors.map((selector) => selector.kind === "aggregate" && selector.value);
  const conditions = conditionsOf(body).filter((condition) => !values.includes(condition));
  for (const statement of statementsOf(rule))
    if ("condition" in statement && statement.condition) conditions.push(statement.condition);
  return conditions.flatMap(testsOf).filter(isTest);
}

/** Why a rule fired in no cycle, going by the rows that were looked at. */
export interface IdleRule {
  rule: Rule;
  /** Where it came nearest to firing. */
  row: number;
  sentence: string;
}

const MOST_RULES = 200;
const MOST_ROWS = 25;
/** To reach a row, all before it must be recorded. */
const MOST_RECORDED = 2_000;

/** The nearest to firing first. */
const REASONS: Reason[] = ["outranked", "false", "no-match", "unknown", "outside-period"];

/** Looks at rows spread over a run. Only the first 200 rules get an answer. */
export function explainIdleRules(
  repeatable: RepeatableRun,
  rules: readonly Rule[],
  { rowCount, fresh }: { rowCount: number; fresh?: boolean },
): { idle: IdleRule[]; rowsLookedAt: number } {
  const reach = fresh ? rowCount : Math.min(rowCount, MOST_RECORDED);
  const rowsLookedAt = rules.length > 0 ? Math.min(reach, MOST_ROWS) : 0;
  const nearest = new Map<Rule, IdleRule & { distance: number }>();
  let run: RecordedRun | undefined;
  for (let look = 0; look < rowsLookedAt; look++) {
    const row = Math.floor((look * reach) / rowsLookedAt);
    if (!run || fresh) run = repeatable.record({ changes: [], row: fresh ? row : reach - 1 });
    const { history } = run;
    const end = (history.rowStart(row + 1) ?? history.lastStep + 1) - 1;
    for (const rule of rules.slice(0, MOST_RULES)) {
      const answer = whyNot(run, rule, end, { wholeRun: rowCount === 1 });
      const distance = distanceOf(answer);
      if (distance < (nearest.get(rule)?.distance ?? Infinity))
        nearest.set(rule, { rule, row, sentence: answer.sentence, distance });
    }
  }
  return { idle: [...nearest.values()], rowsLookedAt };
}

/** The reason decides, and then the share of tests that fail. */
function distanceOf({ reason, conditions }: WhyNot): number {
  const rank = REASONS.includes(reason) ? REASONS.indexOf(reason) : REASONS.length;
  return rank + conditions.filter(fails).length / (conditions.length + 1);
}
