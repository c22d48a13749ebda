import type { Expression, Rule, Statement } from "../../language/checked";
import { expressionsOf, walkExpression } from "../../language/walk";
import { factRef, jsonOf } from "../describe/values";
import * as Kind from "../journal/kinds";
import { isVolatile } from "../journal/volatile";
import { Matcher } from "../matching/matcher";
import { bindingsAt, bindingsIn, CALLS_AND_FIRINGS, factLocals } from "../recording/bindings";
import { ruleName } from "../recording/places";
import type { Bindings, Scene } from "../recording/recordedRun";
import type { Why } from "../views/explanations";
import { explainPrediction } from "./prediction";
import { isModelCall, type ModelCall, modelInputs, type Read, readsOf, resolve } from "./reads";
import { conditionOf } from "./tests";
import { judgedAt } from "./whyNot";

/** Who made a change, and from what. */
export interface Cause extends Pick<Why, "origin" | "prediction" | "degrees"> {
  rule?: Rule;
  reads: Read[];
}

const MOST_MEMBERS = 25;

/** An expression as it was evaluated. */
interface Use {
  expression: Expression;
  at: number;
  bindings: Bindings;
}

export function causeOf(scene: Scene, step: number): Cause {
  const { history, journal, ruleset } = scene;
  const kind = journal.kind(step);
  if (kind === Kind.INPUT || journal.site(step) === Kind.BY_USER)
    return { origin: "input", reads: [] };
  if (kind === Kind.RESET) return { origin: "initial", reads: [] };
  const frame = history.frameOf(step, CALLS_AND_FIRINGS);
  if (frame < 0) return { origin: "given", reads: [] };
  if (journal.kind(frame) === Kind.ENTER) {
    if (kind === Kind.LOCAL) return causeOfArgument(scene, frame);
    const isFuzzy = ruleset.blocks[journal.subject(frame)].engine === "Fuzzy";
    return isFuzzy ? causeOfCrisp(scene, frame, step) : { origin: "initial", reads: [] };
  }
  const rule = ruleset.rules[journal.subject(frame)];
  const isAggregate =
    kind === Kind.LOCAL && ruleset.locals[journal.subject(step)].role === "binding";
  if (isAggregate)
    return { origin: "rule", rule, reads: memberReads(scene, rule, frame, journal.subject(step)) };
  return causeInFiring(scene, frame, step);
}

function causeInFiring(scene: Scene, firing: number, step: number): Cause {
  const { journal, ruleset, places } = scene;
  const rule = ruleset.rules[journal.subject(firing)];
  const site = journal.site(step);
  const own = places.statements(rule, site).flatMap((statement) => {
    const isStarting = statement.kind === "for" && site < (statement.start.at(-1)?.to ?? 0);
    if (isStarting) return [];
    const at = (statement.kind === "if" ? firstStepIn(scene, statement, firing, step) : step) - 1;
    const bindings = bindingsIn(scene, firing, at);
    return expressionsOf(statement).map((expression) => ({ expression, at, bindings }));
  });
  const uses = [...conditionUses(scene, rule, firing), ...own];
  const reads = uses.flatMap((use) => readsOf(scene, use.expression, use.at, use.bindings));
  const prediction = predictionIn(scene, uses.toReversed());
  return {
    origin: "rule",
    rule,
    reads: withFacts(scene, firing, reads),
    ...(prediction && { prediction }),
  };
}

/** Where a branch began, on the way to a step: its own actions may have changed what it tested. */
function firstStepIn({ journal }: Scene, branch: Statement, firing: number, step: number): number {
  let first = step;
  for (let at = step - 1; at > firing; at--) {
    if (journal.depth(at) > journal.depth(step) || journal.kind(at) === Kind.ENTER) continue;
    const site = journal.site(at);
    if (site < branch.from || site >= journal.site(first)) break;
    first = at;
  }
  return first;
}

function conditionUses(scene: Scene, rule: Rule, firing: number): Use[] {
  const { body } = rule;
  const selectors = body.kind === "when" ? body.selectors : [];
  const tests = selectors.flatMap(({ kind, test }) =>
    test && (kind === "fact" || kind === "aggregate") ? [test] : [],
  );
  const condition = body.kind === "loop" ? undefined : conditionOf(rule);
  const [at, bindings] = [judgedAt(scene, firing), bindingsAt(scene, firing)];
  return (condition ? [condition] : tests).map((expression) => ({ expression, at, bindings }));
}

/** A fact is a cause by being there, unless one of its fields stands for it. */
function withFacts(scene: Scene, firing: number, reads: Read[]): Read[] {
  const locals = factLocals(scene.ruleset.rules[scene.journal.subject(firing)]);
  const facts = scene.history.factsOf(firing).map((fact, place): Read => {
    const { name } = scene.ruleset.locals[locals[place]];
    return { name, holder: { kind: "fact", fact }, at: firing };
  });
  const lookedInto = new Set(reads.map(({ holder }) => holder.kind === "field" && holder.object));
  return [...reads, ...facts].filter(
    ({ holder }) => holder.kind !== "fact" || !lookedInto.has(holder.fact),
  );
}

function causeOfArgument(scene: Scene, call: number): Cause {
  const caller = scene.history.parentOf(call);
  const isFiring = caller >= 0 && scene.journal.kind(caller) === Kind.FIRE;
  return isFiring ? causeInFiring(scene, caller, call) : { origin: "given", reads: [] };
}

/** A fuzzy variable's number comes from all the rules that concluded something about it. */
function causeOfCrisp(scene: Scene, call: number, step: number): Cause {
  const { history, journal, ruleset } = scene;
  const shapers = history
    .childrenOf(call, step, Kind.kinds(Kind.FIRE))
    .map((firing) => ({ firing, rule: ruleset.rules[journal.subject(firing)] }))
    .filter(({ rule }) => rule.writes.includes(journal.subject(step)))
    .map(({ firing, rule }) => {
      const judged = history.judgements.latest(rule.index, firing);
      return { firing, rule, degree: judged > call ? (journal.after(judged) as number) : 1 };
    })
    .sort((a, b) => b.degree - a.degree);
  const uses = shapers.flatMap(({ rule, firing }) => conditionUses(scene, rule, firing));
  return {
    origin: "rule",
    rule: shapers[0]?.rule,
    reads: uses.flatMap(({ expression, at, bindings }) => readsOf(scene, expression, at, bindings)),
    degrees: shapers.map(({ rule, degree, firing }) => ({
      rule: ruleName(rule),
      degree,
      step: firing,
    })),
  };
}

/** What went into an aggregate: the first few of its facts, or their values. */
function memberReads(scene: Scene, { body }: Rule, firing: number, local: number): Read[] {
  if (body.kind !== "when") return [];
  const bindings = new Map(bindingsAt(scene, firing));
  const matcher = new Matcher(scene, body.selectors, firing, bindings, { left: Infinity });
  const level = matcher.plan.levels.find(({ selector }) => selector.local === local)!;
  const value = level.selector.kind === "aggregate" ? level.selector.value : undefined;
  return matcher
    .members(level)
    .slice(0, MOST_MEMBERS)
    .flatMap((fact): Read[] => {
      if (!value)
        return [{ name: factRef(scene, fact).title, holder: { kind: "fact", fact }, at: firing }];
      return readsOf(
        scene,
        value,
        firing,
        bindings.set(level.pattern.local, { value: fact, step: -1 }),
      );
    });
}

function predictionIn(scene: Scene, uses: Use[]): Why["prediction"] {
  for (const { expression, at, bindings } of uses) {
    const calls: ModelCall[] = [];
    walkExpression(expression, (part) => isModelCall(part) && calls.push(part as ModelCall));
    const inputs = calls[0] && modelInputs(scene, calls[0], at, bindings);
    if (!inputs) continue;
    const name = calls[0].arguments.at(2);
    const score =
      name && !isVolatile(scene.ruleset, name)
        ? String(scene.evaluate(name, at, bindings).value)
        : undefined;
    return explainPrediction(
      inputs.model,
      inputs.reads.map((read) => jsonOf(resolve(scene, read).value)),
      score,
    );
  }
  return undefined;
}
