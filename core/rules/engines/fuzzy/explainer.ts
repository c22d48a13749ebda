import { clamp } from "../../../base/numbers";
import { FuzzyOutput } from "./fuzzyOutput";
import type { FuzzyClause, Variable } from "../../language/checked";
import { combinedCurve, DEFAULT_METHODS, type FuzzyMethods } from "../../language/fuzzy/combine";
import { hedgedCurve } from "../../language/fuzzy/hedges";
import { knotsOf, setCurve } from "../../language/fuzzy/sets";
import { actionsOf } from "../../language/walk";
import * as Kind from "../../debug/journal/kinds";
import type { FuzzyPicture, FuzzyVariableView } from "../../debug/views/pictures";
import type { BlockAtStep, Drawn } from "../../debug/pictures/blockAtStep";

const SAMPLES = 200;
const MOST_VARIABLES = 40;
const MOST_RULES = 1_000;

type Conclusion = FuzzyClause & { truth: number };

export function fuzzyPicture({ scene, block, step, call }: BlockAtStep): Drawn<FuzzyPicture> {
  const { journal, ruleset, places, recording } = scene;
  const truths = new Map<number, number | null>();
  const fired = new Set<number>();
  const conclusions: Conclusion[] = [];
  for (const turn of call?.turns ?? []) {
    const { index, body } = call!.ruleOf(turn);
    if (journal.kind(turn) === Kind.DEGREE) truths.set(index, journal.after(turn) as number | null);
    if (journal.kind(turn) !== Kind.FIRE) continue;
    fired.add(index);
    const truth = truths.get(index) ?? 1;
    for (const action of actionsOf(body)) {
      if (action.kind === "conclude") conclusions.push({ ...action, truth });
    }
  }
  scene.goTo(step);
  const settings = Object.entries(DEFAULT_METHODS).map(([name, usual]): [string, unknown] => [
    name,
    recording.runtime.blocks[block.index].setting(name) ?? usual,
  ]);
  const methods = Object.fromEntries(settings) as unknown as FuzzyMethods;
  const used = [...new Set([...block.reads, ...block.writes])]
    .map((index) => ruleset.variables[index])
    .filter(({ fuzzy }) => fuzzy);
  const variables = used.slice(0, MOST_VARIABLES).map((variable) => {
    const own = conclusions.filter((each) => each.variable === variable.index);
    const value = scene.variableAt(variable.index, step) as number | null;
    return variableView(
      variable,
      value,
      block.writes.includes(variable.index) ? own : undefined,
      methods,
    );
  });
  const rules = block.rules.slice(0, MOST_RULES).map((rule) => ({
    rule: places.ref(rule),
    truth: truths.get(rule.index) ?? null,
    fired: fired.has(rule.index),
  }));
  return {
    kind: "fuzzy",
    variables,
    rules,
    cutShort: used.length > MOST_VARIABLES || block.rules.length > MOST_RULES,
  };
}

function variableView(
  { name, fuzzy }: Variable,
  value: number | null,
  conclusions: Conclusion[] | undefined,
  methods: FuzzyMethods,
): FuzzyVariableView {
  const { low, high, sets } = fuzzy!;
  const even = Array.from({ length: SAMPLES + 1 }, (_, at) => low + ((high - low) * at) / SAMPLES);
  const corners = sets.flatMap((_, set) => knotsOf(sets, set)).filter((x) => x > low && x < high);
  const xs = [...new Set([...even, ...corners.slice(0, SAMPLES)])].sort((a, b) => a - b);
  const views = sets.map((set, index) => {
    const curve = setCurve(sets, index);
    return {
      name: set.name,
      curve: xs.map(curve),
      degree: value === null ? null : curve(clamp(value, low, high)),
    };
  });
  if (!conclusions) return { name, value, xs, sets: views };
  const shape = combinedCurve(
    conclusions.map(({ set, hedges, truth }) => ({ curve: hedgedCurve(sets, set, hedges), truth })),
    methods,
  );
  const centroid = new FuzzyOutput(fuzzy!, conclusions).defuzzify(
    conclusions.flatMap(({ truth }, at) => [at, truth]),
    methods,
  );
  return { name, value, xs, sets: views, combined: { curve: xs.map(shape), centroid } };
}
