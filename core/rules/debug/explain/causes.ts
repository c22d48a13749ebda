import type { Expression, Rule, Statement } from "../../language/checked";
import { expressionsOf, walkExpression } from "../../language/walk";
import { factRef, jsonOf } from "../describe/values";
import * as Kind from "../journal/kinds";
import { isVolatile } from "../journal/recorder";
import { Matcher } from "../matching/matcher";
import { bindingsAt, bindingsIn, CALLS_AND_FIRINGS, factLocals } from "../recording/bindings";
import type { Bindings, RecordedRun } from "../recording/recordedRun";
import type { Why } from "../views/explanations";
import type { Cause } from "./explainer";
import { explainPrediction } from "./prediction";
import { isModelCall, type ModelCall, modelInputs, type Read, readsOf, resolve } from "./reads";
import { conditionOf } from "./tests";
import { judgedAt } from "./whyNot";

const MOST_MEMBERS = 25;

/** An expression as it was evaluated. */
interface Use {
  expression: Expression;
  at: number;
  bindings: Bindings;
}

export function causeOf(run: RecordedRun, step: number): Cause {
  const { history, journal, ruleset } = run;
  const kind = journal.kind(step);
  if (kind === Kind.INPUT || journal.site(step) === Kind.BY_USER)
    return { origin: "input", reads: [] };
  if (kind === Kind.RESET) return { origin: "initial", reads: [] };
  const frame = history.frameOf(step, CALLS_AND_FIRINGS);
  if (frame < 0) return { origin: "given", reads: [] };
  if (journal.kind(frame) === Kind.ENTER) {
    if (kind === Kind.LOCAL) return causeOfArgument(run, frame);
    const cause = run.explainerOf(journal.subject(frame)).causeOf?.(run, frame, step);
    return cause ?? { origin: "initial", reads: [] };
  }
  const rule = ruleset.rules[journal.subject(frame)];
  const isAggregate =
    kind === Kind.LOCAL && ruleset.locals[journal.subject(step)].role === "binding";
  if (isAggregate)
    return { origin: "rule", rule, reads: memberReads(run, rule, frame, journal.subject(step)) };
  return causeInFiring(run, frame, step);
}

function causeInFiring(run: RecordedRun, firing: number, step: number): Cause {
  const { journal, ruleset, places } = run;
  const rule = ruleset.rules[journal.subject(firing)];
  const site = journal.site(step);
  const own = places.statements(rule, site).flatMap((statement) => {
    const isStarting = statement.kind === "for" && site < (statement.start.at(-1)?.to ?? 0);
    if (isStarting) return [];
    const at = (statement.kind === "if" ? firstStepIn(run, statement, firing, step) : step) - 1;
    const bindings = bindingsIn(run, firing, at);
    return expressionsOf(statement).map((expression) => ({ expression, at, bindings }));
  });
  const uses = [...conditionUses(run, rule, firing), ...own];
  const reads = uses.flatMap((use) => readsOf(run, use.expression, use.at, use.bindings));
  const prediction = predictionIn(run, uses.toReversed());
  return {
    origin: "rule",
    rule,
    reads: withFacts(run, firing, reads),
    ...(prediction && { prediction }),
  };
}

/** Where a branch began, on the way to a step: its own actions may have changed what it tested. */
function firstStepIn(
  { journal }: RecordedRun,
  branch: Statement,
  firing: number,
  step: number,
): number {
  let first = step;
  for (let at = step - 1; at > firing; at--) {
    if (journal.depth(at) > journal.depth(step) || journal.kind(at) === Kind.ENTER) continue;
    const site = journal.site(at);
    if (site < branch.from || site >= journal.site(first)) break;
    first = at;
  }
  return first;
}

export function conditionUses(run: RecordedRun, rule: Rule, firing: number): Use[] {
  const { body } = rule;
  const selectors = body.kind === "when" ? body.selectors : [];
  const tests = selectors.flatMap(({ kind, test }) =>
    test && (kind === "fact" || kind === "aggregate") ? [test] : [],
  );
  const condition = body.kind === "loop" ? undefined : conditionOf(rule);
  const at = judgedAt(run, firing);
  const bindings = bindingsAt(run, firing);
  return (condition ? [condition] : tests).map((expression) => ({ expression, at, bindings }));
}

/** A fact is a cause by being there, unless one of its fields stands for it. */
function withFacts(run: RecordedRun, firing: number, reads: Read[]): Read[] {
  const locals = factLocals(run.ruleset.rules[run.journal.subject(firing)]);
  const facts = run.history.factsOf(firing).map((fact, place): Read => {
    const { name } = run.ruleset.locals[locals[place]];
    return { name, holder: { kind: "fact", fact }, at: firing };
  });
  const lookedInto = new Set(reads.map(({ holder }) => holder.kind === "field" && holder.object));
  return [...reads, ...facts].filter(
    ({ holder }) => holder.kind !== "fact" || !lookedInto.has(holder.fact),
  );
}

function causeOfArgument(run: RecordedRun, call: number): Cause {
  const caller = run.history.parentOf(call);
  const isFiring = caller >= 0 && run.journal.kind(caller) === Kind.FIRE;
  return isFiring ? causeInFiring(run, caller, call) : { origin: "given", reads: [] };
}

/** What went into an aggregate: the first few of its facts, or their values. */
function memberReads(run: RecordedRun, { body }: Rule, firing: number, local: number): Read[] {
  if (body.kind !== "when") return [];
  const bindings = new Map(bindingsAt(run, firing));
  const matcher = new Matcher(run, body.selectors, firing, bindings, { left: Infinity });
  const level = matcher.plan.levels.find(({ selector }) => selector.local === local)!;
  const value = level.selector.kind === "aggregate" ? level.selector.value : undefined;
  return matcher
    .members(level)
    .slice(0, MOST_MEMBERS)
    .flatMap((fact): Read[] => {
      if (!value)
        return [{ name: factRef(run, fact).title, holder: { kind: "fact", fact }, at: firing }];
      return readsOf(
        run,
        value,
        firing,
        bindings.set(level.pattern.local, { value: fact, step: -1 }),
      );
    });
}

function predictionIn(run: RecordedRun, uses: Use[]): Why["prediction"] {
  for (const { expression, at, bindings } of uses) {
    const calls: ModelCall[] = [];
    walkExpression(expression, (part) => isModelCall(part) && calls.push(part as ModelCall));
    const inputs = calls[0] && modelInputs(run, calls[0], at, bindings);
    if (!inputs) continue;
    const name = calls[0].arguments.at(2);
    const score =
      name && !isVolatile(run.ruleset, name)
        ? String(run.evaluate(name, at, bindings).value)
        : undefined;
    return explainPrediction(
      inputs.model,
      inputs.reads.map((read) => jsonOf(resolve(run, read).value)),
      score,
    );
  }
  return undefined;
}
