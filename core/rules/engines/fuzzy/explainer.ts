import { clamp } from "../../../base";
import {
  type BlockAtStep,
  blocked,
  type Cause,
  type Explainer,
  skipped,
  unready,
  visitHolding,
} from "../../debug/explain/explainer";
import { readsOf } from "../../debug/explain/reads";
import { degreeOf } from "../../debug/explain/tests";
import { conditionUses } from "../../debug/explain/why";
import * as Kind from "../../debug/journal/kinds";
import { shortNumber } from "../../debug/recording/describe";
import type { RecordedRun } from "../../debug/recording/recordedRun";
import type { Drawing, FuzzyVariableView } from "../../debug/views";
import { type Block, type FuzzyClause, ruleName, type Variable } from "../../language/checked";
import { combinedCurve, type FuzzyMethods, passesCut } from "../../language/fuzzy/combine";
import { hedgedCurve } from "../../language/fuzzy/hedges";
import { knotsOf, setCurve } from "../../language/fuzzy/sets";
import { ASSERTIONS_FIRST } from "../explainRanks";
import { methodsOf } from "./fuzzy";
import { FuzzyOutput } from "./fuzzyOutput";
import { conclusionsOf } from "./planner";

const SAMPLES = 200;
const MOST_VARIABLES = 40;
const MOST_RULES = 1_000;

type Conclusion = FuzzyClause & { truth: number };

const alphaCutOf = ({ runtime }: RecordedRun, block: Block): number =>
  methodsOf(runtime, runtime.blocks[block.index]).AlphaCut;

export const FUZZY_EXPLAINER: Explainer = {
  verdict(call, rule) {
    const { run, block, end } = call;
    const skip = skipped(call, rule);
    if (!skip) return unready(call, rule, end) ?? blocked(call, rule, end);
    const truth = run.journal.after(skip.step) as number | null;
    const cut = alphaCutOf(run, block);
    if (!truth) return skip;
    if (skip.step === end && passesCut(truth, cut)) return { reason: "ready", step: end };
    return {
      ...skip,
      because: `its truth of ${shortNumber(truth)} is under the alpha cut of ${cut}`,
    };
  },
  /** The rules go in stages, which the rest of the call shows. */
  agenda(call, visit) {
    const rules = new Set([...call.allTurns.map((turn) => call.ruleOf(turn)), ...call.block.rules]);
    return visitHolding(call, call.untried([...rules]), visit);
  },
  precedence: (_, { rule }) =>
    rule.body.kind === "assertion"
      ? ASSERTIONS_FIRST
      : "Every rule that is true enough adds to the result.",
  picture: fuzzyPicture,
  judge(run, block, test, step) {
    if (test.kind !== "is") return undefined;
    const degree = degreeOf(run, test, step);
    return { value: Number.isNaN(degree) ? null : passesCut(degree, alphaCutOf(run, block)) };
  },
  causeOf: causeOfCrisp,
};

/** A fuzzy variable's number comes from all the rules that concluded something about it. */
function causeOfCrisp(run: RecordedRun, call: number, step: number): Cause {
  const { history, journal, ruleset } = run;
  const shapers = history
    .childrenOf(call, step, Kind.kinds(Kind.FIRE))
    .map((firing) => ({ firing, rule: ruleset.rules[journal.subject(firing)] }))
    .filter(({ rule }) => rule.writes.includes(journal.subject(step)))
    .map(({ firing, rule }) => {
      const judged = history.judgements.latest(rule.index, firing);
      return { firing, rule, degree: judged > call ? (journal.after(judged) as number) : 1 };
    })
    .sort((a, b) => b.degree - a.degree);
  const uses = shapers.flatMap(({ rule, firing }) => conditionUses(run, rule, firing));
  return {
    origin: "rule",
    rule: shapers[0]?.rule,
    reads: uses.flatMap(({ expression, at, bindings }) => readsOf(run, expression, at, bindings)),
    degrees: shapers.map(({ rule, degree, firing }) => ({
      rule: ruleName(rule),
      degree,
      step: firing,
    })),
  };
}

function fuzzyPicture({ run, block, step, call }: BlockAtStep): Drawing {
  const { journal, ruleset, places } = run;
  const truths = new Map<number, number | null>();
  const fired = new Set<number>();
  const conclusions: Conclusion[] = [];
  for (const turn of call?.turns ?? []) {
    const rule = call!.ruleOf(turn);
    const { index } = rule;
    if (journal.kind(turn) === Kind.DEGREE) truths.set(index, journal.after(turn) as number | null);
    if (journal.kind(turn) !== Kind.FIRE) continue;
    fired.add(index);
    const truth = truths.get(index) ?? 1;
    for (const clause of conclusionsOf(rule)) conclusions.push({ ...clause, truth });
  }
  run.goTo(step);
  const methods = methodsOf(run.runtime, run.runtime.blocks[block.index]);
  const used = [...new Set([...block.reads, ...block.writes])]
    .map((index) => ruleset.variables[index])
    .filter(({ fuzzy }) => fuzzy);
  const variables = used.slice(0, MOST_VARIABLES).map((variable) => {
    const own = conclusions.filter((each) => each.variable === variable.index);
    const value = run.variableAt(variable.index, step) as number | null;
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
    caption:
      "Where each value lies among its sets. The shaded shape is what the rules conclude, and the result is its centroid, or balance point.",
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
