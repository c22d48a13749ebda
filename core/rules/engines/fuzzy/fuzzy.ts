import { DEFAULT_METHODS, type FuzzyMethods, passesCut } from "../../language/fuzzy/combine";
import type { FuzzyRange } from "../../language/fuzzy/hedges";
import type { Engine, Runner } from "../../runtime/engine";
import { getParameter } from "../../runtime/parameters";
import type { LiveBlock, LiveRule } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import { type Conclusions, FuzzyOutput } from "./fuzzyOutput";
import { type FuzzyPlan, type PlannedRule, type Truth, truthOf } from "./plan";

/** What one call has learnt of an output. */
interface Evidence {
  conclusions: Conclusions;
  /** A rule that concludes it, and whose truth is unknown. */
  unjudged?: LiveRule;
  /** The truest rule that concluded it, which counts as the one that assigns it. */
  strongest: LiveRule | null;
  strength: number;
}

class FuzzyRunner implements Runner {
  private readonly outputs: FuzzyOutput[];
  private readonly truths: Truth[][];

  constructor(
    private readonly block: LiveBlock,
    private readonly runtime: Runtime,
    private readonly plan: FuzzyPlan,
  ) {
    this.outputs = plan.outputs.map(
      ({ variable, shades }) => new FuzzyOutput(plan.ranges[variable] as FuzzyRange, shades),
    );
    this.truths = plan.stages.map(({ rules }) =>
      rules.map(({ condition }) => truthOf(condition, plan, runtime)),
    );
  }

  infer(): void {
    const { runtime, plan } = this;
    if (!runtime.runAssertions(this.block)) return;
    const methods = methodsOf(runtime, this.block);
    const evidence = plan.outputs.map((): Evidence => ({
      conclusions: [],
      strongest: null,
      strength: 0,
    }));
    for (const [stage, { rules, outputs }] of plan.stages.entries()) {
      for (let at = 0; at < rules.length; at++) {
        this.judge(rules[at], this.truths[stage][at], methods.AlphaCut, evidence);
        if (runtime.ending) return;
      }
      for (const output of outputs) this.settle(output, evidence[output], methods);
    }
  }

  private judge(planned: PlannedRule, judge: Truth, cut: number, evidence: Evidence[]): void {
    const { runtime } = this;
    const rule = runtime.rules[planned.rule];
    if (!rule.active) return;
    runtime.rule = rule;
    const truth = judge();
    runtime.probe?.degree(rule.index, truth);
    const holds = passesCut(truth, cut);
    runtime.truths[rule.index] = Number.isNaN(truth) ? undefined : holds;
    if (Number.isNaN(truth)) {
      for (const [output] of planned.concludes) evidence[output].unjudged ??= rule;
    }
    if (!holds) return;
    runtime.startFiring(rule);
    for (const [output, shade] of planned.concludes) {
      const gathered = evidence[output];
      gathered.conclusions.push(shade, truth);
      if (truth <= gathered.strength) continue;
      gathered.strongest = rule;
      gathered.strength = truth;
    }
    planned.actions?.();
    runtime.endFiring();
  }

  private settle(output: number, evidence: Evidence, methods: FuzzyMethods): void {
    const { conclusions, unjudged, strongest } = evidence;
    const { runtime } = this;
    const { variable } = this.plan.outputs[output];
    const { name } = runtime.outline.variables[variable];
    const value = this.outputs[output].defuzzify(conclusions, methods);
    runtime.rule = strongest;
    if (value === null) {
      const cause =
        conclusions.length === 0
          ? `No rule concluded ${name}`
          : `The sets concluded for ${name} are empty within its range`;
      return runtime.warn(`${cause}, so it keeps its initial value.`, "no-conclusion");
    }
    runtime.assign(variable, value);
    if (unjudged) {
      const rule = unjudged.label ?? `at line ${unjudged.line}`;
      runtime.warn(
        `${name} was worked out without the rule ${rule}, whose condition was unknown.`,
        "unknown-condition",
      );
    }
  }
}

export const FUZZY: Engine<FuzzyPlan> = {
  start: (block, runtime, plan) => new FuzzyRunner(block, runtime, plan),
};

/** Read at each call, since `setControlParameter` may have changed them. */
export function methodsOf(runtime: Runtime, block: LiveBlock): FuzzyMethods {
  const read = <Name extends keyof FuzzyMethods>(name: Name): FuzzyMethods[Name] =>
    (getParameter(runtime, block, name) ?? DEFAULT_METHODS[name]) as FuzzyMethods[Name];
  return {
    CorrelationMethod: read("CorrelationMethod"),
    InferenceMethod: read("InferenceMethod"),
    DefuzzifyMethod: read("DefuzzifyMethod"),
    AlphaCut: read("AlphaCut"),
  };
}
