import { countOf, isDecimal, LongDecimal, showNumber } from "../../../base";
import { formatDate, Series, SeriesTable } from "../../../data";
import { type Rule, ruleName } from "../../language/checked";
import { holdsDecimals } from "../../language/check/typing";
import type { Type } from "../../language/types";
import type { Span } from "../../language/syntax/tree";
import { operandsOf } from "../../language/walk";
import type { Json } from "../../runtime/outside";
import { entriesOf } from "../../runtime/text";
import { ModelValue, PeriodValue, Struct, type Value } from "../../runtime/values";
import * as Kind from "../journal/kinds";
import type { GoalDetail } from "../journal/recorder";
import type { FactRef, NamedValue, StepKind, StepView } from "../views";
import type { RecordedRun } from "./recordedRun";

const OF_RULE = Kind.kinds(Kind.FIRE, Kind.SKIP, Kind.DEGREE, Kind.CLAUSE, Kind.PROVED);
const OWNERS = Kind.kinds(Kind.ENTER, Kind.FIRE, Kind.SEEK, Kind.CLAUSE);
const AT_GOAL = Kind.kinds(Kind.GOAL, Kind.CUT);
const PLACELESS = Kind.kinds(Kind.START, Kind.CYCLE, Kind.BACKTRACK);

/** The rule that a step judges or fires, or whose actions it is part of. */
export function ruleAt({ journal, history, ruleset }: RecordedRun, step: number): Rule | undefined {
  const kind = journal.kind(step);
  if (Kind.isIn(OF_RULE, kind)) return ruleset.rules[journal.subject(step)];
  if (kind === Kind.ENTER || kind === Kind.LEAVE || kind === Kind.BACKTRACK) return undefined;
  const owner = history.frameOf(step, OWNERS);
  const isRule = owner >= 0 && journal.isIn(OF_RULE, owner);
  return isRule ? ruleset.rules[journal.subject(owner)] : undefined;
}

/** The part of the source that a step runs. */
export function spanAt(run: RecordedRun, step: number, rule = ruleAt(run, step)): Span | undefined {
  const { journal, ruleset, places } = run;
  const kind = journal.kind(step);
  if (Kind.isIn(PLACELESS, kind)) return undefined;
  if (Kind.isIn(OF_RULE, kind)) return rule;
  if (Kind.isIn(AT_GOAL, kind)) return places.goal(journal.site(step)) ?? rule;
  if (kind === Kind.ENTER) return ruleset.blocks[journal.subject(step)].nameSpan;
  if (kind === Kind.LEAVE) {
    const { to } = ruleset.blocks[journal.subject(step)];
    return { from: to - 1, to };
  }
  const isDeclared =
    kind === Kind.SEEK ||
    (Kind.isIn(Kind.VARIABLE_WRITES, kind) && (!rule || kind !== Kind.ASSIGN));
  if (isDeclared) return ruleset.variables[journal.subject(step)];
  return rule && (places.statements(rule, journal.site(step)).at(-1) ?? rule);
}

/** A Predicate goal with its bindings at a call or a proof, or as written where the run was not recorded in detail. */
export function goalText({ journal, places }: RecordedRun, goal: number): string {
  const detail = journal.after(goal) as GoalDetail | 0;
  const written = places.goal(journal.site(goal));
  return detail && detail.text ? detail.text : written ? places.text(written) : "a goal";
}

/** The proof of the answer, if a step takes one from a Predicate table. */
export function answerAt({ journal }: RecordedRun, step: number): GoalDetail["proof"] {
  return journal.kind(step) === Kind.GOAL ? (journal.after(step) as GoalDetail).proof : undefined;
}

export function stepView(run: RecordedRun, step: number): StepView {
  const { journal, history, places } = run;
  run.goTo(step);
  const rule = ruleAt(run, step);
  const span = spanAt(run, step, rule);
  return {
    step,
    ...whatHappens(run, step, rule),
    depth: journal.depth(step),
    row: history.rowAt(step),
    rule: rule ? places.ref(rule) : null,
    place: span ? places.of(span) : null,
  };
}

type Happening = Pick<StepView, "kind" | "text" | "target" | "before" | "after" | "facts">;

function whatHappens(run: RecordedRun, step: number, rule: Rule | undefined): Happening {
  const { journal, ruleset, history } = run;
  const subject = journal.subject(step);
  const after = journal.after(step);
  const name = rule ? ruleName(rule) : "An asserted clause";
  const say = (kind: StepKind, text: string): Happening => ({ kind, text });
  switch (journal.kind(step)) {
    case Kind.START:
      return say("start", "The run starts");
    case Kind.END:
      return say("end", run.error ? `The run fails: ${run.error.message}` : "The run ends");
    case Kind.CYCLE:
      return say(
        "cycle",
        run.rowCount > 1 ? `Row ${history.rowAt(step)} starts` : "The cycle starts",
      );
    case Kind.ENTER:
      return say("enter", `Enter ${ruleset.blocks[subject].name}`);
    case Kind.LEAVE:
      return say("leave", `Leave ${ruleset.blocks[subject].name}`);
    case Kind.FIRE: {
      const facts = history.factsOf(step).map((fact) => factRef(run, fact));
      const who = facts.length > 0 ? ` for ${facts.map(({ title }) => title).join(", ")}` : "";
      return { kind: "fire", text: `${name} fires${after ? " its else" : ""}${who}`, facts };
    }
    case Kind.SKIP:
      return say("skip", `${name} is ${textOfValue(after)}`);
    case Kind.ASSERT:
    case Kind.RETRACT: {
      const fact = journal.object<Struct>(step);
      const kind = journal.kind(step) === Kind.ASSERT ? "assert" : "retract";
      const text = `${kind === "assert" ? "Assert" : "Retract"} ${textOfValue(fact)}`;
      return { kind, text, facts: [factRef(run, fact)] };
    }
    case Kind.PRINT:
      return say("print", `Print ${textOfValue(after)}`);
    case Kind.ENABLE:
      return say("enable", `${after ? "Enable" : "Disable"} ${ruleName(ruleset.rules[subject])}`);
    case Kind.HALT:
      return say("halt", "Halt");
    case Kind.CAUGHT:
      return say("caught", "An error is caught");
    case Kind.SEEK:
      return say("seek", `Look for ${ruleset.variables[subject].name}`);
    case Kind.DEGREE:
      return say(
        "degree",
        `${name} is ${after === null ? "unknown" : `true to degree ${shortNumber(after as number)}`}`,
      );
    case Kind.GOAL:
      return say(
        "goal",
        `${answerAt(run, step) ? "The table gives" : "Call"} ${goalText(run, step)}`,
      );
    case Kind.CLAUSE:
      return say("clause", `Try ${name} for ${goalText(run, journal.link(step))}`);
    case Kind.PROVED:
      return say(
        "fire",
        `${name} proves ${goalText(run, after ? step : journal.link(journal.link(step)))}`,
      );
    case Kind.CUT:
      return say("cut", `${name} cuts off the other choices`);
    case Kind.BACKTRACK:
      return say("backtrack", subject < 0 ? "No choice is left" : "Go back to an earlier choice");
    case Kind.SOLUTION:
      return { kind: "solution", text: `Solution ${textOfValue(after)}`, after: jsonOf(after) };
    default:
      return changeAt(run, step, rule);
  }
}

export const shortNumber = (value: number): number => Number(value.toPrecision(3));

function changeAt(run: RecordedRun, step: number, rule: Rule | undefined): Happening {
  const { journal, ruleset, places } = run;
  const kind = journal.kind(step);
  const subject = journal.subject(step);
  const set = (target: string, before: Value, type?: Type): Happening => ({
    kind: kind === Kind.INPUT ? "input" : "assign",
    text: `${target} = ${textOfValue(journal.after(step), type && holdsDecimals(type))}`,
    target,
    before: jsonOf(before),
    after: jsonOf(journal.after(step)),
  });
  if (Kind.isIn(Kind.VARIABLE_WRITES, kind))
    return set(
      ruleset.variables[subject].name,
      journal.before(step),
      ruleset.variables[subject].type,
    );
  if (kind === Kind.LOCAL)
    return set(ruleset.locals[subject].name, null, ruleset.locals[subject].type);
  if (kind === Kind.FIELD) {
    const object = journal.object<Struct>(step);
    const fact = factRef(run, object);
    const change = set(
      `${object.type.fields[subject].name} of ${fact.title}`,
      journal.before(step),
      object.type.fields[subject].type,
    );
    return fact.id > 0 ? { ...change, facts: [fact] } : change;
  }
  const statement = rule && places.statements(rule, journal.site(step)).at(-1);
  const call = statement?.kind === "evaluate" ? statement.expression : undefined;
  const changed = statement?.kind === "assign" ? statement.target : call;
  const [container] = changed ? operandsOf(changed) : [];
  const target = container ? shorten(places.text(container), 60) : "a list";
  if (kind === Kind.ITEM)
    return set(`${target}[${subject}]`, journal.before(step), container?.type);
  const value = journal.object<object>(step);
  return {
    kind: "assign",
    text: `${target} becomes ${textOfValue(value, container && holdsDecimals(container.type))}`,
    target,
    after: jsonOf(value),
  };
}

/** Whether the cursor stops here. Parameters and aggregates belong to the step that they follow. */
export function isVisible({ journal, ruleset }: RecordedRun, step: number): boolean {
  const kind = journal.kind(step);
  if (kind !== Kind.LOCAL) return Kind.isIn(Kind.VISIBLE, kind);
  const { role } = ruleset.locals[journal.subject(step)];
  if (role === "binding" || role === "local") return role === "local";
  let earlier = step - 1;
  while (journal.kind(earlier) === Kind.LOCAL && step - earlier < 256) earlier--;
  return journal.kind(earlier) !== Kind.ENTER;
}

export function* stepsFrom(run: RecordedRun, first: number): Generator<StepView> {
  for (let step = first; step <= run.history.lastStep; step++)
    if (isVisible(run, step)) yield stepView(run, step);
}

const MOST_ITEMS = 100;
const MOST_PARTS = 500;
const DEEPEST = 6;
const LONGEST_TEXT = 200;
const LONGEST_STRING = 10_000;

/** A value as it is now, as JSON of bounded size. "…" stands for what is left out. */
export function jsonOf(value: Value, room = { left: MOST_PARTS }, depth = 0): Json {
  room.left--;
  if (typeof value === "string") return shorten(value, LONGEST_STRING);
  if (typeof value !== "object" || value === null || value instanceof LongDecimal) return value;
  if (value instanceof Date) return formatDate(value.getTime());
  if (value instanceof ModelValue) return value.name;
  if (value instanceof PeriodValue) return value.text;
  if (value instanceof SeriesTable) return `a table of ${countOf(value.rowCount, "row")}`;
  if (depth >= DEEPEST || room.left < 0) return "…";
  const inner = (part: Value): Json => jsonOf(part, room, depth + 1);
  if (value instanceof Struct || value instanceof Map) {
    return Object.fromEntries(entriesOf(value)!.map(([name, part]) => [name, inner(part)]));
  }
  if (!Array.isArray(value) && !(value instanceof Series)) return "this";
  const items = value instanceof Series ? value.values() : (value as Value[]);
  return [...items.slice(0, MOST_ITEMS).map(inner), ...(items.length > MOST_ITEMS ? ["…"] : [])];
}

/** A value as it is now, much as a ruleset would write it. Numbers are rounded unless it `isExact`, or they are Decimal fields. */
export function textOfValue(value: Value, isExact = false, depth = 0): string {
  if (value === null) return "unknown";
  if (typeof value === "number" && Number.isFinite(value) && !isExact) return showNumber(value);
  if (typeof value === "string") return JSON.stringify(shorten(value, LONGEST_TEXT));
  const isList = Array.isArray(value) || value instanceof Series;
  if (!isList && !(value instanceof Struct || value instanceof Map)) return String(jsonOf(value));
  const name = value instanceof Struct ? value.type.name : "";
  const [open, close] = isList ? "[]" : name ? "()" : "{}";
  if (depth >= 2) return `${name}${open}…${close}`;
  const inner = (part: Value, at: number): string =>
    textOfValue(
      part,
      value instanceof Struct ? holdsDecimals(value.type.fields[at].type) : isExact,
      depth + 1,
    );
  const parts = isList
    ? (value instanceof Series ? value.values() : (value as Value[])).slice(0, 70).map(inner)
    : entriesOf(value)!.map(([field, part], at) => `${field}: ${inner(part, at)}`);
  return `${name}${open}${shorten(parts.join(", "), LONGEST_TEXT)}${close}`;
}

function shorten(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}

/** "Order 7", by a field that looks like a name; otherwise "Ban #4", by the fact's id. */
export function factRef({ ledger }: RecordedRun, fact: Struct): FactRef {
  const id = ledger.idOf(fact);
  const { name, fields } = fact.type;
  const label = [/^(name|title|label)$/i, /^(id|key|code|number)$/i]
    .map((pattern) => fact[`f${fields.findIndex((field) => pattern.test(field.name))}`])
    .find((value) => typeof value === "string" || isDecimal(value));
  const own = label === undefined ? id > 0 && `#${id}` : shorten(String(label), 40);
  return { id, class: name, title: own ? `${name} ${own}` : name };
}

/** `step` is the step that set the value, or −1. */
export function namedValue(
  run: RecordedRun,
  name: string,
  value: Value,
  step: number,
  isExact: boolean,
): NamedValue {
  const isFact = value instanceof Struct && run.ledger.idOf(value) > 0;
  return {
    name,
    value: jsonOf(value),
    text: textOfValue(value, isExact),
    step: step < 0 ? null : step,
    ...(isFact && { fact: factRef(run, value) }),
  };
}
