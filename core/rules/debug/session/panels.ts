import { clamp, describeNotice, toNotice } from "../../../base";
import { type Class, type Local, ruleName } from "../../language/checked";
import { holdsDecimals } from "../../language/check/typing";
import { typeName } from "../../language/types";
import { named } from "../../runtime/errors";
import { sameValue, type Struct, type Value } from "../../runtime/values";
import { type Holder, isExact, resolve } from "../explain/reads";
import * as Kind from "../journal/kinds";
import { bindingsAt, callBindings, firingBindings } from "../recording/bindings";
import {
  factRef,
  goalText,
  jsonOf,
  namedValue,
  ruleAt,
  spanAt,
  textOfValue,
} from "../recording/describe";
import type { Bindings, RecordedRun } from "../recording/recordedRun";
import type { FactView, Frame, NamedValue, Page, PageRequest, VariableView, Watch } from "../views";
import { readCondition, readExpression } from "./expressions";

const LARGEST_PAGE = 1_000;
const MOST_FRAMES = 200;

/** The cursor's step, and the one that it was at before. */
interface Moment {
  step: number;
  previous: number;
}

export function boundsOf({ offset = 0, limit = 200 }: PageRequest = {}): [
  offset: number,
  limit: number,
] {
  return [Math.max(0, offset), clamp(limit, 0, LARGEST_PAGE)];
}

export function pageOf<Item, View>(
  all: readonly Item[],
  request: PageRequest | undefined,
  view: (item: Item) => View,
): Page<View> {
  const [offset, limit] = boundsOf(request);
  return { items: all.slice(offset, offset + limit).map(view), total: all.length };
}

/** Views of some holders, with the changes since the previous step marked. */
function marked(
  run: RecordedRun,
  holders: [string, Holder][],
  { step, previous }: Moment,
): (NamedValue & { was?: string })[] {
  // One pass for each step, since a list's or an object's text needs the run set to it.
  const earlier = holders.map(([name, holder]) => {
    const { value } = resolve(run, { name, holder, at: previous });
    return { value, text: textOfValue(value, isExact(run, { holder })) };
  });
  return holders.map(([name, holder], at) => {
    const { value, step: write } = resolve(run, { name, holder, at: step });
    const view = namedValue(run, name, value, write, isExact(run, { holder }));
    const isSame = sameValue(value, earlier[at].value) && view.text === earlier[at].text;
    return isSame ? view : { ...view, was: earlier[at].text };
  });
}

export function variablesPanel(
  run: RecordedRun,
  moment: Moment,
  request?: PageRequest,
): Page<VariableView> {
  const { variables, inputs, outputs } = run.ruleset;
  const { items, total } = pageOf(variables, request, (variable) => variable);
  const views = marked(
    run,
    items.map(({ name, index }) => [name, { kind: "variable", variable: index }]),
    moment,
  );
  const roleOf = (index: number): VariableView["role"] =>
    outputs.includes(index) ? "output" : inputs.includes(index) ? "input" : "variable";
  return {
    items: items.map(({ index, type }, at) => ({
      ...views[at],
      type: typeName(type),
      role: roleOf(index),
    })),
    total,
  };
}

export function factsPanel(
  run: RecordedRun,
  moment: Moment,
  request: PageRequest & { class?: string; where?: string } = {},
): Page<FactView> {
  const { ledger, ruleset, history } = run;
  const type =
    request.class === undefined ? undefined : named(ruleset.classes, request.class, "class");
  const all = type ? ledger.at(moment.step, type.index) : ledger.allAt(moment.step);
  const where = request.where?.trim();
  const { items, total } = pageOf(
    type && where ? all.filter(factFilter(run, type, where, moment.step)) : all,
    request,
    (fact) => fact,
  );
  const holders = items.flatMap((object) =>
    object.type.fields.map(({ name }, field): [string, Holder] => [
      name,
      { kind: "field", object, field },
    ]),
  );
  const views = marked(run, holders, moment);
  run.goTo(moment.step);
  const view = (fact: Struct): FactView => ({
    ...factRef(run, fact),
    step: history.assertion(fact, moment.step),
    fields: views.splice(0, fact.type.fields.length),
  });
  return { items: items.map(view), total };
}

function factFilter(
  run: RecordedRun,
  { fields }: Class,
  text: string,
  step: number,
): (fact: Struct) => boolean {
  const first = run.ruleset.locals.length;
  const locals = fields.map((field, at): Local => ({ ...field, index: first + at, role: "local" }));
  const test = run.compile(
    readCondition(run.ruleset, text, locals),
    locals.map(({ index }) => index),
  );
  run.goTo(step);
  return (fact) => {
    try {
      return test(...fields.map(({ index }): Value => fact[`f${index}`])) === true;
    } catch {
      return false;
    }
  };
}

export function watchesPanel(run: RecordedRun, step: number, expressions: string[]): Watch[] {
  const bindings = bindingsAt(run, step);
  const byAge = [...bindings].sort((a, b) => a[1].step - b[1].step);
  const locals = byAge.map(([local]) => run.ruleset.locals[local]);
  return expressions.slice(0, LARGEST_PAGE).map((expression) => {
    try {
      const watched = readExpression(run.ruleset, expression, locals);
      const { value, error } = run.evaluate(watched, step, bindings);
      return error
        ? { expression, error }
        : {
            expression,
            value: jsonOf(value),
            text: textOfValue(value, holdsDecimals(watched.type)),
          };
    } catch (error) {
      return { expression, error: describeNotice(toNotice(error)) };
    }
  });
}

export function stackPanel(run: RecordedRun, step: number): Frame[] {
  const { history, journal, ruleset, places } = run;
  const frames: Frame[] = [];
  const viewsOf = (bindings: Bindings): VariableView[] =>
    [...bindings].map(([local, { value, step: write }]) => {
      const { name, type } = ruleset.locals[local];
      return {
        ...namedValue(run, name, value, write, holdsDecimals(type)),
        type: typeName(type),
        role: "local",
      };
    });
  run.goTo(step);
  let inner = step;
  for (const frame of history.frames(step)) {
    const kind = journal.kind(frame);
    const subject = journal.subject(frame);
    const rule = ruleAt(run, frame);
    // A rule that is waiting for a block stands at the statement that called it.
    const isCalling = kind === Kind.FIRE && inner !== frame;
    const span =
      (isCalling && places.statements(rule!, journal.site(inner)).at(-1)) ||
      spanAt(run, frame, rule);
    const add = (type: Frame["kind"], name: string, locals: VariableView[] = []): number =>
      frames.push({ kind: type, name, step: frame, place: span ? places.of(span) : null, locals });
    if (kind === Kind.ENTER)
      add("block", ruleset.blocks[subject].name, viewsOf(callBindings(run, frame, step)));
    else if (kind === Kind.FIRE)
      add("rule", ruleName(rule!), viewsOf(firingBindings(run, frame, step)));
    else if (kind === Kind.CLAUSE) add("rule", rule ? ruleName(rule) : "an asserted clause");
    else add("goal", kind === Kind.SEEK ? ruleset.variables[subject].name : goalText(run, frame));
    if (frames.length >= MOST_FRAMES) break;
    inner = frame;
  }
  return frames;
}
