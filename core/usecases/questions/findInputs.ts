import { notice, type Notice, ReckonError, refuseChoice } from "../../base";
import { checkRow } from "../../data";
import type { Formula } from "../../formula";
import type { Example, Flat, Ruleset } from "../../rules";
import {
  clockOf,
  constantFor,
  describeRule,
  inRow,
  openRows,
  Places,
  readCondition,
  requireColumn,
} from "../../rules";
import { readRules } from "../runRules";
import type { Finding, InputChange } from "./answers";
import { and, columnOfInput, firingGoal, type Goal, not, or, testGoal } from "./goals";
import { Inquiry, type Outcome, type QuestionControl, type QuestionRequest } from "./inquiry";
import { seekPlausible } from "./plausible";
import { type Axis, numberOf, valueAt } from "./search/axes";
import { isSame } from "./search/distance";
import { Version } from "./version";
import { listOfWords, showValue } from "./wording";

/** Without `change`, the inputs in `set` stay as they are, and the others are sought. */
export interface FindRequest extends QuestionRequest {
  /** The label of a rule that is to fire, or `line 12`. */
  rule?: string;
  /** A condition that is to be true at the end. */
  where?: string;
  /** The row of `rows` to start from, with `set` laid over it. */
  row?: number;
  /** The inputs in which the least change is sought. With a `row` and without these, all may change. */
  change?: readonly string[];
}

interface Question {
  version: Version;
  goal: Goal;
  /** The goal in words, after "to make", as a fact, and as what would be. */
  words: { make: string; does: string; would: string };
}

const IN_TIME = { "or less": "or earlier", "or more": "or later" };
/** Past this, an overflow is not held against "or more" and "or less". */
const LARGEST_SENSIBLE = 1e9;

/** Finds inputs that fire a rule or make a test true, or the least change to a row that does. */
export async function findInputs(
  request: FindRequest,
  control: QuestionControl = {},
  ruleset = readRules(request),
): Promise<Finding> {
  const question = questionOf({ ...request, now: request.now ?? timeOfRow(request) }, ruleset);
  const { version, goal, words } = question;
  const inquiry = new Inquiry([version], request, control);
  try {
    if (request.change || request.row !== undefined)
      return await findChange(request, question, inquiry);
    const outcome = await seekPlausible(inquiry, goal);
    const given = [
      ...(Object.keys(request.set ?? {}).length > 0 ? ["the values that are set"] : []),
      ...(request.facts?.length ? ["these facts"] : []),
    ];
    const proviso = given.length > 0 ? `, given ${listOfWords(given)}` : "";
    const summary = {
      found: `With these inputs, ${words.does}.`,
      impossible: `No inputs make ${words.make}${proviso}. That is proved.`,
      notFound: `No inputs that make ${words.make} were found in the time. There may still be some.`,
    }[outcome.kind];
    return findingOf(outcome, inquiry, summary);
  } finally {
    await inquiry.close();
  }
}

function questionOf(request: FindRequest, ruleset: Ruleset): Question {
  const { rule: label, where } = request;
  if ((label === undefined) === (where === undefined))
    throw new ReckonError("Name either a rule that is to fire, or a test that is to be true.");
  if (label !== undefined) {
    const rule = new Places(ruleset).rule(String(label));
    const version = new Version(request, ruleset);
    const name = describeRule(rule);
    const words = { make: `${name} fire`, does: `${name} fires`, would: `${name} would fire` };
    return { version, goal: firingGoal(version, rule), words };
  }
  const test = readCondition(ruleset, String(where), []);
  const version = new Version(request, ruleset, [test]);
  const text = `\`${String(where).trim()}\``;
  const words = { make: `${text} true`, does: `${text} is true`, would: `${text} would be true` };
  return { version, goal: testGoal(version, test), words };
}

function findingOf(outcome: Outcome, inquiry: Inquiry, summary: string): Finding {
  if (outcome.kind === "found") {
    const { inputs, trials } = outcome;
    return { found: true, proven: true, inputs, outputs: trials[0].outputs, summary, notices: [] };
  }
  const proven = outcome.kind === "impossible";
  const notices = proven ? inquiry.failures() : inquiry.notices();
  return { found: false, proven, inputs: null, outputs: null, summary, notices };
}

async function findChange(
  request: FindRequest,
  { version, goal, words }: Question,
  inquiry: Inquiry,
): Promise<Finding> {
  const names = version.inputs.map(({ name }) => name);
  const change = [...new Set(request.change ?? names)];
  if (change.length === 0) throw new ReckonError("Name at least one input that may change.");
  for (const name of change) if (!names.includes(name)) refuseChoice(name, names, "input");
  const row = startingRow(request, version);
  const outcome = await seekPlausible(inquiry, goal, { near: row, change });
  if (outcome.kind !== "found") {
    const which =
      change.length === names.length && change.length > 3 ? "the inputs" : listOfWords(change);
    const summary =
      outcome.kind === "impossible"
        ? `No change of ${which} makes ${words.make}. That is proved.`
        : `No change of ${which} that makes ${words.make} was found in the time. There may still be one.`;
    return { ...findingOf(outcome, inquiry, summary), changes: [] };
  }
  const { inputs, isLeast } = outcome;
  const changed = inquiry.axes.filter(({ name }) => !isSame(row[name], inputs[name]));
  const changes = changed.map(({ name }): InputChange => ({
    name,
    from: row[name],
    to: inputs[name],
  }));
  const beyond =
    changed.length === 1 &&
    (await provedBeyond(changed[0], changes[0], inputs, goal, version, inquiry));
  if (beyond) changes[0].beyond = beyond;
  const onward = beyond && changed[0].type.kind === "date" ? IN_TIME[beyond] : beyond;
  const parts = changes.map(
    ({ name, to }) => `${name} were ${showValue(to, name)}${onward ? ` ${onward}` : ""}`,
  );
  const sentence =
    changes.length === 0
      ? `${words.does} as the row is.`
      : `${words.would} if ${listOfWords(parts)}.${isLeast ? "" : " That is the smallest change found."}`;
  const notices = changed.flatMap((axis) => strangeValue(axis, row, inputs));
  const summary = changed.some((axis) => turnsNegative(axis, row, inputs))
    ? `No plausible change was found: ${sentence}`
    : sentence[0].toUpperCase() + sentence.slice(1);
  return { ...findingOf(outcome, inquiry, summary), changes, notices };
}

/** The clock, if it follows a column. */
function timeOfRow({ rows: source, row, time }: FindRequest): FindRequest["now"] {
  if (!source || row === undefined || time === undefined) return undefined;
  const rows = openRows(source);
  checkRow(row, rows.count, rows.file);
  requireColumn(rows, time, `There is no column "${time}" for the clock to follow.`);
  return clockOf(rows.cells(time)(row), time);
}

/** An input that is not given has its initial value, as in a run. */
function startingRow({ set = {}, rows: source, row }: FindRequest, version: Version): Example {
  if (row !== undefined && !source) throw new ReckonError("A row's number needs rows.");
  const rows = row === undefined ? undefined : openRows(source!);
  if (rows) checkRow(row!, rows.count, rows.file);
  else if (Object.keys(set).length === 0)
    throw new ReckonError("A change needs a row to start from.", {
      remedies: [
        { text: "Set its inputs.", options: { set: null } },
        { text: "Or choose a row of the data.", options: { row: null } },
      ],
    });
  const values = version.inputs.map((input) => {
    const { name, type, index } = input;
    if (Object.hasOwn(set, name)) return [name, version.read(input, set[name])];
    if (!rows || !version.ruleset.inputs.includes(index)) return [name, version.initialOf(input)];
    requireColumn(rows, name, `There is no column for the input "${name}".`);
    try {
      return [name, version.read(input, rows.cells(name, type)(row!))];
    } catch (error) {
      throw inRow(error, rows, row!);
    }
  });
  return Object.fromEntries(values) as Example;
}

/** Whether every value past the one that was found is proved to meet the goal too. */
async function provedBeyond(
  axis: Axis,
  { name, from, to }: InputChange,
  inputs: Example,
  goal: Goal,
  version: Version,
  inquiry: Inquiry,
): Promise<InputChange["beyond"]> {
  const place = numberOf(axis, to);
  const onward = Math.sign(place - numberOf(axis, from));
  if (!axis.scale || !onward) return undefined;
  const word = onward < 0 ? "or less" : "or more";
  const { domain, values, isFinite } = axis;
  if (domain?.kind === "continuous" && place === (onward < 0 ? domain.low : domain.high))
    return undefined;
  const past = [...values, valueAt(axis, place + onward * axis.scale.unit)].filter(
    (value) => Math.sign(numberOf(axis, value) - place) === onward,
  );
  if (!past.every((value) => goal.holds([version.run({ ...inputs, [name]: value })])))
    return undefined;
  if (isFinite) return past.length > 0 && inquiry.isRepeatable ? word : undefined;

  function exception(flats: Flat[], mayFail: boolean): Formula | undefined {
    const [flat] = flats;
    const met = goal.formula?.(flats);
    const input = flat.inputs.find((each) => each.name === name);
    if (met === undefined || !input) return undefined;
    const isPast = (op: "lt" | "gt", limit: typeof to): Formula => ({
      op,
      args: [columnOfInput(input), constantFor(input, limit)],
    });
    const most = Math.max(LARGEST_SENSIBLE, Math.ceil(Math.abs(place)) * 10);
    const isSensible = input.type === "date" ? and() : and(isPast("lt", most), isPast("gt", -most));
    const counts = mayFail ? or(not(flat.fails), isSensible) : not(flat.fails);
    return and(isPast(onward < 0 ? "lt" : "gt", to), not(met), counts);
  }
  const fixed = Object.fromEntries(Object.entries(inputs).filter(([each]) => each !== name));
  // Bounds on a model take a while to work out.
  const seconds = Math.min(version.given.models?.size ? 5 : 2, inquiry.seconds);
  const end = performance.now() + seconds * 1000;
  const seek = (mayFail: boolean): ReturnType<Inquiry["prove"]> =>
    inquiry.prove((flats) => exception(flats, mayFail), {
      fixed,
      seconds: (end - performance.now()) / 1000,
    });
  let verdict = await seek(true);
  // No solver can rule out that a Decimal grows too long, so a failure counts only if one is found.
  if (verdict.kind === "undecided") verdict = await seek(false);
  return verdict.kind === "impossible" ? word : undefined;
}

const turnsNegative = (axis: Axis, row: Example, inputs: Example): boolean =>
  Boolean(axis.scale?.seemsUnsigned) &&
  numberOf(axis, inputs[axis.name]) < 0 &&
  numberOf(axis, row[axis.name]) >= 0;

function strangeValue(axis: Axis, row: Example, inputs: Example): Notice[] {
  const { name, scale } = axis;
  const place = numberOf(axis, inputs[name]);
  if (!scale?.seen && turnsNegative(axis, row, inputs))
    return [notice("negative", `No change was found that keeps ${name} from being negative.`)];
  if (!scale?.seen || !(place < scale.seen[0] || place > scale.seen[1])) return [];
  const [low, high] = scale.seen.map((end) => showValue(valueAt(axis, end), name));
  return [
    notice(
      "beyond-data",
      `No real row is like that: in those, ${name} goes from ${low} to ${high}.`,
    ),
  ];
}
