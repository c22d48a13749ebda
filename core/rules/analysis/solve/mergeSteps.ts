// A solver can seldom show that two long calculations agree, but readily that two tests do. So each
// test of a new version is first replaced by one of the old that is proved equal to it.
import { type Formula, isCall, isColumn, renameColumns, typeOf } from "../../../formula";
import { callOf } from "../../language/formulas/lower";
import type { Example, Prover, Wish } from "./prover";
import { formulasIn } from "../flatten/compounds";
import { evaluatorOf } from "../flatten/evaluate";
import type { Flat, FlatModel, FlatStep } from "../flatten/flat";

interface MergeOptions {
  prover: Prover;
  /** Only steps that agree on these rows are put to the prover. */
  rows: readonly Example[];
  models?: ReadonlyMap<string, FlatModel>;
  seconds: number;
}

/** After so many steps that only seemed equal, the versions probably do differ. */
const MOST_MISSES = 6;
const MOST_TRIES = 6;

const formulasOf = (step: FlatStep): Formula[] =>
  "formula" in step ? [step.formula] : Object.values(step.inputs);
function namesIn(formulas: readonly Formula[], names: string[] = []): string[] {
  for (const formula of formulas) {
    if (isColumn(formula)) names.push(formula.column);
    else if (isCall(formula)) namesIn(formula.args, names);
  }
  return names;
}
const keyOf = (step: FlatStep): string => JSON.stringify({ ...step, name: "", line: 0 });

/** The same goal in fewer steps. `old` is the first of two that are side by side. */
export async function mergeSteps(
  old: Flat,
  goal: Formula,
  { prover, rows, models, seconds }: MergeOptions,
): Promise<Pick<Wish, "goal" | "steps">> {
  const end = performance.now() + seconds * 1000;
  const ends = [...Object.values(old.values), ...Object.values(old.compounds)];
  const olds = new Set(stepsBehind([old.fails, ...ends.flatMap(formulasIn)], old.steps));
  const news = stepsBehind([goal], old.steps).filter((step) => !olds.has(step));

  const evaluate = evaluatorOf({ inputs: old.inputs, steps: [...olds, ...news] }, models);
  const samples = rows.map((row) => evaluate(row));
  const reads = new Map(old.inputs.map(({ name }, at) => [name, 1n << BigInt(at)]));
  for (const step of [...olds, ...news])
    reads.set(
      step.name,
      namesIn(formulasOf(step)).reduce((all, name) => all | reads.get(name)!, 0n),
    );
  const isFlag = (step: FlatStep): boolean => "formula" in step && typeOf(step.formula) === "flag";
  function looksOf({ name }: FlatStep): string {
    let hash = 0;
    for (const sample of samples)
      hash = (Math.imul(hash, 31) + (Number(sample.step(name)) + 1 || 0)) | 0;
    return `${reads.get(name)} ${hash}`;
  }
  const byLooks = new Map<string, FlatStep[]>();
  for (const step of [...olds].filter(isFlag)) {
    const looks = looksOf(step);
    (byLooks.get(looks) ?? byLooks.set(looks, []).get(looks)!).push(step);
  }

  const byKey = new Map([...olds].map((step) => [keyOf(step), step.name]));
  const twins = new Map<string, string>();
  const merged = (formula: Formula): Formula =>
    renameColumns(formula, (name) => twins.get(name) ?? name);
  const steps: FlatStep[] = [];
  const refutations: typeof samples = [];
  /** What each step that the prover could not decide reads. One that reads more is no easier. */
  const hard: bigint[] = [];
  let misses = 0;

  async function provedTwin(step: FlatStep): Promise<string | undefined> {
    const read = reads.get(step.name)!;
    if (misses >= MOST_MISSES || hard.some((inputs) => (inputs & read) === inputs))
      return undefined;
    const away = ({ line }: FlatStep): number => Math.abs(line - step.line);
    let tries = 0;
    for (const { name } of (byLooks.get(looksOf(step)) ?? []).toSorted(
      (a, b) => away(a) - away(b),
    )) {
      const left = Math.min(seconds / 5, (end - performance.now()) / 1000);
      if (tries === MOST_TRIES || left <= 0) break;
      if (refutations.some((row) => !Object.is(row.step(name), row.step(step.name)))) continue;
      const pair = [name, step.name].map((column): Formula => ({ column, type: "flag" }));
      const verdict = await prover.satisfy({
        goal: callOf("not", callOf("isIn", ...pair)),
        steps: stepsBehind(pair, [...steps, step]),
        seconds: left,
      });
      if (verdict.kind === "impossible") return name;
      if (verdict.kind === "undecided") {
        hard.push(read);
        break;
      }
      refutations.push(evaluate(verdict.inputs));
      tries++;
    }
    if (tries > 0) misses++;
    return undefined;
  }

  for (const given of news) {
    const step: FlatStep =
      "formula" in given
        ? { ...given, formula: merged(given.formula) }
        : {
            ...given,
            inputs: Object.fromEntries(
              Object.entries(given.inputs).map(([name, formula]) => [name, merged(formula)]),
            ),
          };
    const twin = byKey.get(keyOf(step)) ?? (isFlag(step) ? await provedTwin(step) : undefined);
    byKey.set(keyOf(step), twin ?? step.name);
    if (twin === undefined) steps.push(step);
    else twins.set(step.name, twin);
  }
  return { goal: merged(goal), steps };
}

/** In their order. */
function stepsBehind(formulas: Formula[], steps: readonly FlatStep[]): FlatStep[] {
  const needed = new Set(namesIn(formulas));
  for (const step of steps.toReversed())
    if (needed.has(step.name)) for (const name of namesIn(formulasOf(step))) needed.add(name);
  return steps.filter(({ name }) => needed.has(name));
}
