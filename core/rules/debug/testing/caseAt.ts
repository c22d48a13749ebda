import { formatDate } from "../../../data";
import type { Expression } from "../../language/checked";
import { hasTrait, rulesetContains } from "../../language/walk";
import { type Json, toJson } from "../../runtime/outside";
import type { Struct, Value } from "../../runtime/values";
import * as Kind from "../journal/kinds";
import type { RecordedRun } from "../recording/recordedRun";
import type { TestCase } from "./views";

/** The first and last step of the cycle that a step lies in, or of the first cycle. */
function cycleAround({ history }: RecordedRun, step: number): [number, number] {
  const start = history.cycleStart(step) || (history.cycles[0] ?? history.lastStep);
  return [start, (history.cycles.find((cycle) => cycle > start) ?? history.lastStep + 1) - 1];
}

/** What was set from outside in a step's cycle, answers included. The run is left just after that. */
export function inputsAt(run: RecordedRun, step: number): [name: string, value: Value][] {
  const { journal, ruleset } = run;
  const [start, end] = cycleAround(run, step);
  const inputs = new Map<string, Value>();
  let given = start;
  for (let at = start; at <= end; at++) {
    if (journal.kind(at) !== Kind.INPUT) continue;
    inputs.set(ruleset.variables[journal.subject(at)].name, journal.after(at));
    given = at;
  }
  run.goTo(given);
  return [...inputs];
}

/** A step's cycle as a test case: its inputs and the given facts, expecting what it gave. */
export function caseAt(run: RecordedRun, step: number, name: string): TestCase {
  const { journal, ruleset, history } = run;
  const [start, end] = cycleAround(run, step);
  const set = Object.fromEntries(
    inputsAt(run, step).map(([variable, value]) => [variable, toJson(value)]),
  );
  const now = formatDate(run.runtime.clock.wall, true);

  const facts = new Map<string, Record<string, Json>[]>();
  const firstCycle = history.cycles[0] ?? history.lastStep;
  run.goTo(firstCycle);
  for (let at = 0; at < firstCycle; at++) {
    if (journal.kind(at) !== Kind.ASSERT || journal.depth(at) > 0) continue;
    const fact = journal.object<Struct>(at);
    if (!facts.has(fact.type.name)) facts.set(fact.type.name, []);
    facts.get(fact.type.name)!.push(toJson(fact) as Record<string, Json>);
  }

  run.goTo(end);
  const expect = new Map(
    ruleset.outputs.map((output): [string, Json] => [
      ruleset.variables[output].name,
      toJson(run.variableAt(output, end)),
    ]),
  );
  const add = (key: string, value: Json): unknown =>
    ruleset.variables.some((variable) => variable.name === key) || expect.set(key, value);
  // A case runs afresh: what came before the first cycle, then this cycle.
  const isOwn = (at: number): boolean => at < firstCycle || (at >= start && at <= end);
  if (ruleset.blocks.some(({ goal }) => goal))
    add(
      "solutions",
      run.solutionSteps(end).map((at) => toJson(journal.after(at))),
    );
  if (expect.size === 0) {
    const labelled = ruleset.rules.filter(({ label }) => label !== undefined);
    add(
      "fired",
      Object.fromEntries(
        labelled.map(({ label, index }) => [
          label!,
          history.firings.upTo(index, end).filter(isOwn).length,
        ]),
      ),
    );
    add(
      "printed",
      run.recorder.prints.filter(isOwn).map((at) => journal.after(at) as string),
    );
  }
  return {
    name,
    set,
    facts: Object.fromEntries(facts),
    expect: Object.fromEntries(expect),
    ...(readsClock(run) && { now }),
  };
}

function readsClock({ ruleset }: RecordedRun): boolean {
  const isClock = (part: Expression): boolean => hasTrait(part, "readsClock");
  return (
    rulesetContains(ruleset, isClock) || ruleset.rules.some(({ periods }) => periods.length > 0)
  );
}
