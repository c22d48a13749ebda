/** For a variable or a field that no rule set: why each rule that could have did not. */
import {
  type Expression,
  nameOf,
  type Rule,
  ruleName,
  type Statement,
} from "../../language/checked";
import { containsPart, expressionsOf, operandsOf, statementsOf } from "../../language/walk";
import type { Struct } from "../../runtime/values";
import * as Kind from "../journal/kinds";
import type { Focus } from "../matching/matcher";
import { bindingsIn, factLocals } from "../recording/bindings";
import { factRef, ruleAt } from "../recording/describe";
import type { RecordedRun } from "../recording/recordedRun";
import type { Why } from "../views";
import type { Holder } from "./reads";
import { complaint, isNearMiss } from "./sentence";
import { fails, testViews, truthOf } from "./tests";
import { whyNot } from "./whyNot";

const MOST_RULES = 12;
/** Each of these may search all the facts. */
const MOST_SEARCHES = 3;

type Settable = Extract<Holder, { kind: "variable" | "field" }>;
type Candidate = NonNullable<Why["candidates"]>[number];

interface Writer {
  rule: Rule;
  /** The statements that assign it, or that call a block which does. */
  statements: Statement[];
  focus?: Focus;
  /** The object whose field is asked about. */
  object?: Struct;
}

export function candidatesFor(
  run: RecordedRun,
  holder: Settable,
  step: number,
): Pick<Why, "candidates" | "moreCandidates"> {
  const writers = writersOf(run, holder);
  if (writers.length === 0) return {};
  let searches = 0;
  const candidates = writers
    .filter(({ rule, focus }) => rule.body.kind !== "when" || focus || searches++ < MOST_SEARCHES)
    .slice(0, MOST_RULES)
    .map((writer) => candidateOf(run, writer, step));
  return { candidates, moreCandidates: writers.length - candidates.length };
}

function writersOf({ ruleset }: RecordedRun, holder: Settable): Writer[] {
  const isTarget = (target: Expression): boolean => {
    if (holder.kind === "variable")
      return target.kind === "variable" && target.variable === holder.variable;
    const { object, field } = holder;
    if (target.kind === "member") return target.name === object.type.fields[field].name;
    return target.kind === "field" && target.class === object.$class && target.field === field;
  };
  const blocks = new Set<number>();
  const isCall = (part: Expression): boolean => part.kind === "callBlock" && blocks.has(part.block);
  const sets = (statement: Statement): boolean =>
    (statement.kind === "assign" && isTarget(statement.target)) ||
    expressionsOf(statement).some((expression) => containsPart(expression, isCall));
  const all = ruleset.rules.map((rule) => ({ rule, statements: statementsOf(rule) }));
  for (let known = -1; known < blocks.size;) {
    known = blocks.size;
    for (const { rule, statements } of all) if (statements.some(sets)) blocks.add(rule.block);
  }
  return all.flatMap(({ rule, statements: own }): Writer[] => {
    const statements = own.filter(sets);
    if (holder.kind === "variable")
      return rule.writes.includes(holder.variable) ? [{ rule, statements }] : [];
    if (statements.length === 0) return [];
    // The selector whose fact is assigned to, or handed to the block.
    const named = statements.flatMap((statement) => [
      ...(statement.kind === "assign" && isTarget(statement.target) ? [statement.target] : []),
      ...expressionsOf(statement).filter(isCall),
    ]);
    const locals = factLocals(rule).filter((local) => {
      const { type } = ruleset.locals[local];
      const isNamed = named
        .flatMap(operandsOf)
        .some((it) => it.kind === "local" && it.local === local);
      return isNamed && type.kind === "class" && type.index === holder.object.$class;
    });
    const focus = locals.length > 0 ? { local: locals[0], fact: holder.object } : undefined;
    return [{ rule, statements, focus, object: holder.object }];
  });
}

function candidateOf(run: RecordedRun, writer: Writer, step: number): Candidate {
  const { rule, focus, object } = writer;
  const { history } = run;
  const name = nameOf(rule, true);
  const answer = whyNot(run, rule, step, { focus });
  const { reason } = answer;
  const told = (sentence: string): Candidate => ({ rule: ruleName(rule), reason, sentence });
  const title = object && factRef(run, object).title;
  if (reason === "fired") {
    const firing = history.firings.latest(rule.index, step, (at) => isFor(run, at, focus?.fact));
    const detour = firing >= 0 && (focus || !object) && detourIn(run, writer, firing, step);
    const fired = `${name} fired${focus ? ` for ${title}` : ""}`;
    if (detour) return told(`${fired}, but ${detour}.`);
    if (!object) return told(answer.sentence);
    return told(`${fired}, but did not set it${focus ? "" : ` for ${title}`}.`);
  }
  if (focus && reason === "no-match" && !history.isFact(focus.fact, step)) {
    const gone = history.retraction(focus.fact, step);
    if (gone < 0) return told(`${name} cannot match ${title}, which has not been asserted.`);
    const by = ruleAt(run, gone);
    return told(
      `${name} had not fired for ${title} when ${by ? nameOf(by) : "the run"} retracted it.`,
    );
  }
  return told(isNearMiss(answer) ? `${name} has no match. ${answer.sentence}` : answer.sentence);
}

const isFor = ({ history }: RecordedRun, firing: number, fact: Struct | undefined): boolean =>
  !fact || history.factsOf(firing).includes(fact);

/** The inner `if` that led a firing past its assignment. */
function detourIn(
  run: RecordedRun,
  { rule, statements }: Writer,
  firing: number,
  step: number,
): string | undefined {
  const { history, journal, places } = run;
  if (journal.kind(firing) !== Kind.FIRE || journal.after(firing)) return undefined;
  const actions = history.childrenOf(firing, step, ~Kind.kinds(Kind.ENTER, Kind.LEAVE));
  for (const { from } of statements) {
    for (const branch of places.statements(rule, from)) {
      if (branch.kind !== "if" || branch.from === from) continue;
      const at = actions.findLast((action) => journal.site(action) < branch.from) ?? firing;
      const bindings = bindingsIn(run, firing, at);
      const isElse = from >= (branch.otherwise?.[0]?.from ?? Infinity);
      const truth = truthOf(run, branch.condition, at, bindings);
      if (truth === !isElse) continue;
      const failing = testViews(run, branch.condition, at, bindings, isElse).filter(fails);
      return `on line ${places.of(branch).line} ${complaint(failing, truth === null)}`;
    }
  }
  return undefined;
}
