import { isDecimal, ReckonError } from "../../../base";
import {
  type Aggregate,
  type Expression,
  type Rule,
  ruleName,
  type Selector,
  type Statement,
} from "../../language/checked";
import { expressionsOf, hasTrait, walkExpression } from "../../language/walk";
import { named } from "../../runtime/errors";
import type { Json } from "../../runtime/outside";
import type { ModelValue, Struct, Value } from "../../runtime/values";
import * as Kind from "../journal/kinds";
import { isVolatile } from "../journal/recorder";
import { Matcher } from "../matching/matcher";
import { bindingsAt, bindingsIn, CALLS_AND_FIRINGS, factLocals } from "../recording/bindings";
import { factRef, jsonOf, spanAt, textOfValue } from "../recording/describe";
import type { Bindings, RecordedRun } from "../recording/recordedRun";
import type { PredictionView, Subject, Why, WhyNot } from "../views";
import { candidatesFor } from "./candidates";
import type { Cause } from "./explainer";
import {
  isExact,
  type ModelCall,
  modelInputs,
  type Read,
  readsOf,
  resolve,
  variableRead,
} from "./reads";
import { filterView } from "./selectors";
import { conditionOf } from "./tests";
import { judgedAt, whyNot } from "./whyNot";

/** How many causes down an explanation goes. */
export const WHY_DEPTH = { usual: 50, most: 500 };
const MOST_SOLUTIONS = 20;
const MOST_NODES = 5_000;
/** How many unknown values among the causes are told which rules could have set them. */
const MOST_UNSET = 3;

/** Why a value or a fact is there at a step: the rule that made it, and so on down to the inputs. */
export function why(
  run: RecordedRun,
  subject: Subject,
  step: number,
  depth = WHY_DEPTH.usual,
): Why {
  const seen = new Set<string>();
  const asked = readOf(run, subject, step);
  let unsetLeft = MOST_UNSET;
  const explain = (read: Read, levelsLeft: number): Why => {
    const node = trace(read, levelsLeft);
    const { holder } = read;
    if (holder.kind !== "variable" && holder.kind !== "field") return node;
    const isUnset =
      holder.kind === "variable"
        ? ["unset", "initial"].includes(node.origin)
        : run.history.fieldWrite(holder.object, holder.field, read.at) < 0;
    const isWanted = read === asked || (node.value === null && !node.truncated && unsetLeft > 0);
    const found = isUnset && isWanted ? candidatesFor(run, holder, read.at) : {};
    if (found.candidates && read !== asked) unsetLeft--;
    return { ...node, ...found };
  };
  const trace = (read: Read, levelsLeft: number): Why => {
    const { value, step: write } = resolve(run, read);
    const node: Why = {
      variable: read.name,
      value: jsonOf(value),
      step: write < 0 ? null : write,
      rule: null,
      because: [],
      text: textOfValue(value, isExact(run, read)),
      origin: value === null ? "unset" : "initial",
      place: null,
      ...(read.member && { fact: factRef(run, read.member) }),
    };
    const key = keyOf(read, write);
    const isCut = seen.has(key) || levelsLeft <= 0 || seen.size >= MOST_NODES;
    if (isCut) node.truncated = true;
    else seen.add(key);
    if (read.holder.kind === "solutions") {
      return { ...node, ...proofsOf(run, run.solutionSteps(read.at), isCut ? 0 : levelsLeft) };
    }
    if (write < 0) return node;
    const { rule, reads, ...cause } = causeOf(run, write, isCut);
    const span = spanAt(run, write) ?? rule;
    Object.assign(node, cause, {
      rule: rule ? ruleName(rule) : null,
      place: span ? run.places.of(span) : null,
    });
    if (cause.origin === "initial" && value === null) node.origin = "unset";
    if (isCut) return node;
    const distinct = new Map<string, Read>();
    for (const each of reads) {
      const same = keyOf(each, resolve(run, each).step);
      if (!distinct.get(same)?.isClose) distinct.set(same, each);
    }
    node.because = [...distinct.values()].map((each) => explain(each, levelsLeft - 1));
    return node;
  };
  return explain(asked, Math.min(depth, WHY_DEPTH.most));
}

/** The proofs of the first few solutions, as the causes of the list of them. */
function proofsOf(
  run: RecordedRun,
  solutions: number[],
  levels: number,
): Pick<Why, "origin" | "rule" | "because" | "truncated"> {
  const because = solutions.slice(0, MOST_SOLUTIONS).flatMap((step) => {
    const block = run.journal.subject(run.history.parentOf(step));
    return run.explainerOf(block).proofOf?.(run, step, levels - 1) ?? [];
  });
  return {
    origin: "rule",
    rule: because.at(-1)?.rule ?? null,
    because: levels > 0 ? because : [],
    ...(solutions.length > MOST_SOLUTIONS && { truncated: true }),
  };
}

function keyOf({ holder }: Read, write: number): string {
  if (holder.kind === "variable") return `v${holder.variable} ${write}`;
  if (holder.kind === "field") return `f${holder.object.$serial}.${holder.field} ${write}`;
  if (holder.kind === "fact") return `f${holder.fact.$serial} ${write}`;
  return `${holder.kind === "local" ? holder.local : "solutions"} ${write}`;
}

function readOf(run: RecordedRun, subject: Subject, at: number): Read {
  const { variables } = run.ruleset;
  if ("variable" in subject) {
    const name = subject.variable;
    const [solution] = run
      .solutionSteps(at)
      .map((step) => run.journal.after(step) as Map<string, Value>);
    const isSolved = name === "solutions" || solution?.has(name);
    if (isSolved && !variables.some((each) => each.name === name))
      return { name: "solutions", holder: { kind: "solutions" }, at };
    return variableRead(run, named(variables, name, "variable").index, at);
  }
  const fact = factWithId(run, subject.fact);
  run.goTo(at);
  const { title } = factRef(run, fact);
  if (subject.field === undefined) return { name: title, holder: { kind: "fact", fact }, at };
  const { index } = named(run.ruleset.classes[fact.$class].fields, subject.field, "field");
  return {
    name: `${subject.field} of ${title}`,
    holder: { kind: "field", object: fact, field: index },
    at,
  };
}

function factWithId({ ledger }: RecordedRun, id: number): Struct {
  const fact = ledger.withId(id);
  if (fact) return fact;
  throw new ReckonError(`There is no fact ${id}.`, {
    hint: "Facts count from 1, in order of assertion.",
  });
}

type Question = { rule: string | number } | (Subject & { depth?: number });

/** With `wholeRun`, a rule's firings count in any cycle. */
export function answerTo(
  run: RecordedRun,
  question: Question,
  step: number,
  wholeRun = false,
): Why | WhyNot {
  return "rule" in question
    ? whyNot(run, run.places.rule(question.rule), step, { wholeRun })
    : why(run, question, step, question.depth);
}

const MOST_MEMBERS = 200;

/** An expression as it was evaluated. */
interface Use {
  expression: Expression;
  at: number;
  bindings: Bindings;
}

function causeOf(run: RecordedRun, step: number, isCut: boolean): Cause {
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
  if (isAggregate && isCut) return { origin: "rule", rule, reads: [] };
  if (isAggregate) return causeOfAggregate(run, rule, frame, journal.subject(step));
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

/** What went into an aggregate: each of its facts, or what it read of them. */
function causeOfAggregate(run: RecordedRun, rule: Rule, firing: number, local: number): Cause {
  const selectors = rule.body.kind === "when" ? rule.body.selectors : [];
  const bindings = new Map(bindingsAt(run, firing));
  const matcher = new Matcher(run, selectors, firing, bindings, { left: Infinity });
  const level = matcher.plan.levels.find(({ selector }) => selector.local === local)!;
  const { aggregate, value } = level.selector as Extract<Selector, { kind: "aggregate" }>;
  const filter = filterView(run, matcher, level, bindings);
  let members = matcher.members(level);
  const moreFacts = members.length - MOST_MEMBERS;
  if (moreFacts > 0) {
    const weighed = members.map((fact) => ({
      fact,
      weight: weightIn(aggregate, matcher.valueOf(level, fact)),
    }));
    weighed.sort((a, b) => b.weight - a.weight);
    members = weighed.slice(0, MOST_MEMBERS).map(({ fact }) => fact);
  }
  const reads = members.flatMap((member): Read[] => {
    const { title } = factRef(run, member);
    bindings.set(level.pattern.local, { value: member, step: -1 });
    const parts = (value ? readsOf(run, value, firing, bindings) : []).map((read): Read => {
      const { holder } = read;
      if (holder.kind === "fact" && holder.fact === member) return { ...read, name: title, member };
      if (holder.kind !== "field" || holder.object !== member) return read;
      return { ...read, name: `${member.type.fields[holder.field].name} of ${title}`, member };
    });
    if (parts.some((read) => read.member)) return parts;
    return [{ name: title, holder: { kind: "fact", fact: member }, at: firing, member }, ...parts];
  });
  return { origin: "rule", rule, reads, filter, ...(moreFacts > 0 && { moreFacts }) };
}

/** How much a value matters to an aggregate, for when not all can be listed. */
function weightIn(aggregate: Aggregate, value: Value): number {
  if (value === null) return -Number.MAX_VALUE;
  if (aggregate === "count" || aggregate === "collect") return 0;
  const size = isDecimal(value) || value instanceof Date ? Number(value) : 0;
  return aggregate === "min" ? -size : aggregate === "max" ? size : Math.abs(size);
}

function predictionIn(run: RecordedRun, uses: Use[]): Why["prediction"] {
  for (const { expression, at, bindings } of uses) {
    const calls: ModelCall[] = [];
    walkExpression(
      expression,
      (part) => hasTrait(part, "asksModel") && calls.push(part as ModelCall),
    );
    const inputs = calls[0] && modelInputs(run, calls[0], at, bindings);
    if (!inputs) continue;
    const name = calls[0].arguments.slice(2).find(({ type }) => type.kind !== "integer");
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

function explainPrediction(
  { name, predictor }: ModelValue,
  values: Json[],
  wanted?: string,
): PredictionView {
  const { prediction, scores } = predictor.predict(values);
  const known = Object.keys(scores).find((each) => each === wanted);
  const { reasons, ...explained } = predictor.explain(values, undefined, known);
  const filled = new Set(predictor.filledIn(values).map(({ column }) => column));
  const inputs = reasons.map(({ column, value, effect }) => ({
    name: column,
    value,
    filledIn: filled.has(column),
    effect,
  }));
  return { model: name, prediction: prediction as Json, scores, ...explained, inputs };
}
