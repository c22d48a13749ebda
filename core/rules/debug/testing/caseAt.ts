/**
 * Makes a test case of one row of a recording. A case runs afresh, so it has to bring what earlier
 * rows left behind. Each attempt at that is run, and is kept only if it ends as the row did.
 */
import { countOf, countUpTo, exactJson, Random, ReckonError } from "../../../base";
import { formatDate } from "../../../data";
import type { Expression, Rule, Ruleset } from "../../language/checked";
import { hasTrait, rulesetContains } from "../../language/walk";
import type { RuleRun } from "../../run/ruleRun";
import { type Json, toJson } from "../../runtime/outside";
import type { Runtime } from "../../runtime/runtime";
import type { Struct, Value } from "../../runtime/values";
import * as Kind from "../journal/kinds";
import type { RecordedRun } from "../recording/recordedRun";
import { isPlain, MINUTE } from "./caseRun";
import type { CaseRow, TestCase } from "./views";

const MOST_EARLIER = 20_000;

type Values = Record<string, Json>;
/** A first and a last step. */
type Stretch = [start: number, end: number];

/** The place among the recorded cycles of the one that a step lies in, or of the first. */
const cycleAt = ({ history }: RecordedRun, step: number): number =>
  Math.max(0, countUpTo(history.cycles, step) - 1);

/** A cycle's steps, without those of a `quitAll` that follows it. */
function stretchOf({ history, journal, ruleset }: RecordedRun, cycle: number): Stretch {
  const start = history.cycles[cycle] ?? history.lastStep;
  const end = (history.cycles[cycle + 1] ?? history.lastStep + 1) - 1;
  const last = ruleset.blocks.find(({ name }) => name === "quitAll");
  const quit = last ? history.calls.latest(last.index, end, (at) => journal.depth(at) === 0) : -1;
  return [start, quit > start ? quit - 1 : end];
}

function stepsOf({ journal }: RecordedRun, kind: number, [start, end]: Stretch): number[] {
  const steps: number[] = [];
  for (let at = start; at <= end; at++) if (journal.kind(at) === kind) steps.push(at);
  return steps;
}

const nameSetAt = ({ ruleset, journal }: RecordedRun, step: number): string =>
  ruleset.variables[journal.subject(step)].name;

/** What was set from outside in a step's cycle, answers included. The run is left just after that. */
export function inputsAt(run: RecordedRun, step: number): [name: string, value: Value][] {
  const stretch = stretchOf(run, cycleAt(run, step));
  const steps = stepsOf(run, Kind.INPUT, stretch);
  run.goTo(steps.at(-1) ?? stretch[0]);
  return [...new Map(steps.map((at) => [nameSetAt(run, at), run.journal.after(at)]))];
}

/** A step's row as a case that expects what it gave. `open` makes the run of a case. */
export function caseAt(
  run: RecordedRun,
  step: number,
  name: string,
  open: (testCase: TestCase) => RuleRun,
  wasChanged: boolean,
): TestCase {
  const { ruleset, history } = run;
  const cycle = cycleAt(run, step);
  if (run.error && cycle >= history.cycles.length - 1) {
    const hint = "Mend the rules first, or write a case with the results that they should give.";
    throw new ReckonError("The run fails here, so it has no result to expect.", { hint });
  }
  if (history.cycles.length === 0) throw new ReckonError("The run has no row to keep.");
  const stretch = stretchOf(run, cycle);
  const isAnswer = (at: number): boolean => {
    const parent = history.parentOf(at);
    return parent >= 0 && run.journal.kind(parent) === Kind.SEEK;
  };
  const own = stepsOf(run, Kind.INPUT, stretch);
  const asked = [...stepsOf(run, Kind.INPUT, [0, history.cycles[0]]), ...own].filter(isAnswer);
  const hasClock = readsClock(ruleset);
  const rowOf = (inputs: number[], [start]: Stretch): CaseRow => ({
    set: valuesSetAt(run, inputs),
    ...(hasClock && clockAt(run, start)),
  });
  const given = own.filter((at) => !asked.includes(at));
  const alone: TestCase = {
    name,
    ...rowOf(given, stretch),
    facts: givenFacts(run, stretch[1]),
    expect: {},
    ...(asked.length > 0 && { answers: valuesSetAt(run, asked) }),
    ...seedOf(run.runtime),
  };

  const recorded = recordedEnding(run, stretch);
  const reach = Math.min(cycle, MOST_EARLIER);
  for (let count = 0; ; count = Math.min(reach, 2 * count || 1)) {
    const earlier = Array.from({ length: count }, (_, at) => {
      const steps = stretchOf(run, cycle - count + at);
      return rowOf(stepsOf(run, Kind.INPUT, steps), steps);
    });
    try {
      const bare = { ...alone, ...(count > 0 && { earlier }) };
      const attempt = withState(bare, run, history.cycles[cycle - count], open(bare));
      const rerun = open(attempt);
      if (endingOf(ruleset, rerun) === recorded)
        return { ...attempt, expect: expectationsOf(ruleset, rerun) };
    } catch (error) {
      // Without the rows before it, a row may well fail.
      if (!(error instanceof ReckonError)) throw error;
    }
    if (count === reach) throw refusal(wasChanged, cycle > reach);
  }
}

function refusal(wasChanged: boolean, isFar: boolean): ReckonError {
  if (wasChanged) {
    return new ReckonError("A case cannot keep a change that was made in the middle of a replay.", {
      hint: "Change an input before the rules read it, or edit the rules, and save the case then.",
    });
  }
  const rows = countOf(MOST_EARLIER, "earlier row");
  return isFar
    ? new ReckonError(`This row's result rests on more than ${rows}.`, {
        hint: "Save an earlier row.",
      })
    : new ReckonError(
        "This row gives another result when it is run again, so no case can expect it.",
      );
}

/** Each value as it was when it was given: rules may go on to change a list or an object. */
function valuesSetAt(run: RecordedRun, steps: number[]): Values {
  return Object.fromEntries(
    steps.map((at) => {
      run.goTo(at);
      return [nameSetAt(run, at), toJson(run.journal.after(at))];
    }),
  );
}

export function readsClock(ruleset: Ruleset): boolean {
  const isClock = (part: Expression): boolean => hasTrait(part, "readsClock");
  return (
    rulesetContains(ruleset, isClock) || ruleset.rules.some(({ periods }) => periods.length > 0)
  );
}

function clockAt(run: RecordedRun, step: number): Omit<CaseRow, "set"> {
  run.goTo(step);
  const { wall, instant = NaN } = run.runtime.clock;
  const utcOffset = (wall - instant) / MINUTE;
  return { now: formatDate(wall, true, utcOffset === 0), ...(utcOffset ? { utcOffset } : {}) };
}

/** Only a run that drew random numbers needs its seed. */
function seedOf({ host: { seed = 1 }, random }: Runtime): Pick<TestCase, "seed"> {
  return String(random.state) === String(new Random(seed).state) ? {} : { seed };
}

/** The facts that came from outside, with the fields that a replay had changed by a step. */
function givenFacts(run: RecordedRun, step: number): TestCase["facts"] {
  const { journal, history } = run;
  const [first] = history.cycles;
  run.goTo(first);
  const rows = new Map(
    stepsOf(run, Kind.ASSERT, [0, first])
      .filter((at) => journal.depth(at) === 0)
      .map((at) => journal.object<Struct>(at))
      .map((fact) => [fact, toJson(fact) as Values]),
  );
  for (const at of rows.size > 0 ? stepsOf(run, Kind.FIELD, [first, step]) : []) {
    const fact = journal.object<Struct>(at);
    if (journal.site(at) !== Kind.BY_USER || !rows.has(fact)) continue;
    const { name } = fact.type.fields[journal.subject(at)];
    rows.set(fact, { ...rows.get(fact), [name]: toJson(journal.after(at)) });
  }
  const facts = new Map<string, Values[]>();
  for (const [{ type }, row] of rows)
    if (!facts.get(type.name)?.push(row)) facts.set(type.name, [row]);
  return Object.fromEntries(facts);
}

/**
 * Adds the static variables that differ at a step from what the case's own run starts with. The
 * others stay the ruleset's to give, so that a changed constant still fails the case.
 */
function withState(testCase: TestCase, run: RecordedRun, step: number, fresh: RuleRun): TestCase {
  const { variables, inputs } = run.ruleset;
  const { earlier: [first, ...later] = [] } = testCase;
  const set = new Map(Object.entries((first ?? testCase).set));
  const state = new Map<string, Json>();
  fresh.start();
  run.goTo(step);
  for (const { name, index, type, static: isStatic } of variables) {
    if (!isStatic || !isPlain(type) || (set.has(name) && inputs.includes(index))) continue;
    const value = toJson(run.variableAt(index, step));
    const initial = toJson(fresh.instance.runtime.variables[index]);
    if (set.has(name)) state.set(name, set.get(name)!);
    else if (exactJson(value) !== exactJson(initial)) state.set(name, value);
    set.delete(name);
  }
  if (state.size === 0) return testCase;
  const rest = { set: Object.fromEntries(set) };
  return {
    ...testCase,
    ...(first ? { earlier: [{ ...first, ...rest }, ...later] } : rest),
    state: Object.fromEntries(state),
  };
}

/** All that a row left behind, and what it fired, printed and solved, as a text to compare. */
const ending = (...parts: Value[][]): string => exactJson(parts.flat().map((part) => toJson(part)));

/** A plain run does not count the proofs of a clause without a label. */
const countedRules = ({ rules }: Ruleset): Rule[] =>
  rules.filter(({ body, label }) => body.kind !== "clause" || label !== undefined);

function recordedEnding(run: RecordedRun, [start, end]: Stretch): string {
  const { ruleset, history, journal } = run;
  const solutions = run.solutionSteps(end).filter((at) => at > start);
  run.goTo(end);
  return ending(
    ruleset.variables.map(({ index }) => run.variableAt(index, end)),
    ruleset.classes.map(({ index }) => run.ledger.at(end, index)),
    countedRules(ruleset).map(({ index }) => history.firedCount(index, start, end)),
    [...stepsOf(run, Kind.PRINT, [start, end]), ...solutions].map((at) => journal.after(at)),
  );
}

/** Runs a case up to the end of its own row. */
function endingOf(ruleset: Ruleset, run: RuleRun): string {
  const { runtime } = run.instance;
  const own = run.cycleCount - 1;
  run.start();
  for (let row = 0; row < own; row++) run.cycle(row);
  const [fired, lines] = [runtime.fired.slice(), runtime.printed.length];
  run.cycle(own);
  return ending(
    runtime.variables,
    ruleset.classes.map(({ index }) => runtime.memory.instances(index)),
    countedRules(ruleset).map(({ index }) => runtime.fired[index] - fired[index]),
    [...runtime.printed.slice(lines), ...runtime.solutions],
  );
}

/** The outputs and the facts. Rules without outputs show their work in any other way that they can. */
export function expectationsOf(ruleset: Ruleset, run: RuleRun): Values {
  const { variables, classes, blocks } = ruleset;
  const result = run.finish();
  const { runtime } = run.instance;
  const expect = new Map(Object.entries(result.outputs));
  const add = (key: string, value: Json): unknown =>
    variables.some(({ name }) => name === key) || expect.set(key, value);
  if (blocks.some(({ goal }) => goal)) add("solutions", result.solutions);
  if (expect.size === 0) {
    const written = new Set(blocks.flatMap(({ writes }) => writes));
    for (const { name, index, type } of variables)
      if (written.has(index) && isPlain(type)) expect.set(name, toJson(runtime.variables[index]));
    add("fired", result.fired);
    add("printed", result.printed);
  }
  const facts = classes.map(({ name, index }): [string, Json] => [
    name,
    runtime.memory.instances(index).map((fact) => toJson(fact)),
  ]);
  if (facts.length > 0) add("facts", Object.fromEntries(facts));
  return Object.fromEntries(expect);
}
