// Runs two versions side by side, and keeps what each did with each row.
import { type Notice, notice, placed, ReckonError, toNotice } from "../../base";
import type { Table } from "../../data";
import type { OutOfFoldOptions } from "../../learning";
import { agrees, type Json, machineClock, type RuleRun, type Ruleset } from "../../rules";
import { openRun, prepareRules, readRules, type RunRequest } from "../runRules";
import { Causes } from "./causes";
import { bothSides, FAILED, type Side, SIDES, type Sides } from "./figures";
import { LearntModels, type UpbringingOf } from "./learntModels";

/** Each version has the same rows, read as its own inputs. */
export interface BacktestRequest extends Sides<RunRequest & { rows: Table }> {
  /** Without it, models give their own scores even for rows that they learnt from. */
  upbringingOf?: UpbringingOf;
}

export interface BacktestControl extends OutOfFoldOptions {
  onRow?: (done: number, all: number) => void;
}

/** What one version gave for an output, and the index of the rule that last assigned it. */
export interface Answers {
  values: Json[];
  writers: Int32Array;
}

export interface ComparedOutput extends Sides<Answers> {
  name: string;
  /** Undefined unless it is a number in both versions. */
  number?: "exact" | "double";
  /** 1 for each row in which it changed. */
  changed: Uint8Array;
}

export interface Runs {
  table: Table;
  rulesets: Sides<Ruleset>;
  outputs: ComparedOutput[];
  /** The first error of each kind, and for each row the place of its own, or −1. */
  errors: Sides<{ kinds: Notice[]; ofRow: Int8Array }>;
  causes: Causes;
  /** Rows with the same causes share one list. */
  causesOfRow: (readonly number[] | undefined)[];
  /** The names of the models that answered out of fold. */
  outOfFold: Sides<string[]>;
  notices: Notice[];
}

const MOST_ERROR_KINDS = 20;
const ROWS_BETWEEN_REPORTS = 256;
const NUMBERS = ["integer", "decimal", "double"];

export async function runVersions(
  request: BacktestRequest,
  control: BacktestControl = {},
): Promise<Runs> {
  const now = request.after.now ?? machineClock();
  const rulesets = bothSides((side) => readRules(request[side]));
  const learnt = request.upbringingOf && new LearntModels(request.upbringingOf, control);
  // Only a run shows which rows the rules give to a model, so it starts again when one is known.
  for (;;) {
    const runs = bothSides((side) => {
      const given = ownPart(request[side], rulesets[side], Object.values(rulesets));
      const version = { ...(learnt?.serve(given) ?? given), now, print: () => {} };
      return openRun(version, prepareRules(version, rulesets[side]));
    });
    const kept = emptyRuns(request, rulesets);
    for (const side of SIDES) runs[side].start();
    const { rowCount } = kept.table;
    const lists = new Map<string, number[]>();
    for (let row = 0; row < rowCount && !learnt?.isBehind; row++) {
      runRow(kept, runs, row, lists);
      if (row % ROWS_BETWEEN_REPORTS === 0) control.onRow?.(row, rowCount);
    }
    if (learnt?.isBehind) await learnt.catchUp();
    else {
      if (rowCount > 0 && SIDES.every((side) => !kept.errors[side].ofRow.includes(-1)))
        throw ReckonError.from(kept.errors.after.kinds[0]);
      kept.notices.push(...noticesOf(runs, request.before.file));
      return { ...kept, outOfFold: bothSides((side) => learnt?.replaced(request[side]) ?? []) };
    }
  }
}

/** Without the values and facts that are meant for the other version alone. */
function ownPart(request: RunRequest, own: Ruleset, both: Ruleset[]): RunRequest {
  const isFor =
    (kind: "variables" | "classes") =>
    ([name]: readonly [string, unknown]): boolean => {
      const has = (ruleset: Ruleset): boolean => ruleset[kind].some((each) => each.name === name);
      return has(own) || !both.some(has);
    };
  const set =
    request.set && Object.fromEntries(Object.entries(request.set).filter(isFor("variables")));
  return { ...request, set, facts: request.facts?.filter(isFor("classes")) };
}

function emptyRuns(request: BacktestRequest, rulesets: Sides<Ruleset>): Omit<Runs, "outOfFold"> {
  const table = request.after.rows;
  const { rowCount } = table;
  const kinds = bothSides((side) => {
    const { outputs, variables } = rulesets[side];
    if (outputs.length > 0)
      return new Map(outputs.map((at) => [variables[at].name, variables[at].type.kind]));
    const error = new ReckonError("The ruleset has no outputs to compare.", {
      hint: "List some under `outputs`.",
    });
    throw placed(error, { file: request[side].file });
  });
  const shared = [...kinds.after.keys()].filter((name) => kinds.before.has(name));
  if (shared.length === 0) {
    const [then, now] = SIDES.map((side) => [...kinds[side].keys()].join(", "));
    throw new ReckonError(`The versions share no output: one has ${then}, and the other ${now}.`, {
      hint: "Give the output that is to be compared the same name in both.",
    });
  }
  const outputs = shared.map((name): ComparedOutput => {
    const both = SIDES.map((side) => kinds[side].get(name)!);
    const isNumber = both.every((kind) => NUMBERS.includes(kind));
    return {
      name,
      number: isNumber ? (both.includes("double") ? "double" : "exact") : undefined,
      changed: new Uint8Array(rowCount),
      ...bothSides(() => ({ values: [], writers: new Int32Array(rowCount).fill(-1) })),
    };
  });
  const notices = SIDES.flatMap((side) =>
    [...kinds[side].keys()]
      .filter((name) => !shared.includes(name))
      .map((name) => {
        const which = side === "before" ? "old" : "new";
        return notice(
          "lone-output",
          `Only the ${which} version has the output "${name}", so it is not compared.`,
        );
      }),
  );
  return {
    table,
    rulesets,
    outputs,
    errors: bothSides(() => ({ kinds: [], ofRow: new Int8Array(rowCount).fill(-1) })),
    causes: new Causes(rulesets),
    causesOfRow: new Array<undefined>(rowCount),
    notices,
  };
}

function runRow(
  kept: Omit<Runs, "outOfFold">,
  runs: Sides<RuleRun>,
  row: number,
  lists: Map<string, number[]>,
): void {
  let hasFailed = false;
  for (const side of SIDES) {
    const run = runs[side];
    try {
      const values = run.cycle(row);
      run.rowOutputs.length = 0;
      const { writers, self } = run.instance.runtime;
      for (const output of kept.outputs) {
        output[side].values.push(values[output.name]);
        output[side].writers[row] = writers[self.indices.get(output.name)!];
      }
    } catch (error) {
      // A model or a table that is not there is no fault of the row.
      if (!(error instanceof ReckonError) || /^unknown-(model|table)$/.test(error.code))
        throw error;
      hasFailed = true;
      for (const output of kept.outputs) output[side].values.push(FAILED);
      const { kinds, ofRow } = kept.errors[side];
      ofRow[row] = kindOfError(toNotice(error), kinds);
    }
  }
  let hasChanged = false;
  for (const { before, after, number, changed } of kept.outputs) {
    const [then, now] = [before.values[row], after.values[row]];
    if (then === now) continue;
    if (number === "exact" ? String(then as number) === String(now as number) : agrees(then, now))
      continue;
    changed[row] = 1;
    hasChanged = true;
  }
  if (!hasChanged || hasFailed) return;
  const causes = kept.causes.find(bothSides((side) => runs[side].instance.runtime));
  const key = causes.join();
  if (!lists.has(key)) lists.set(key, causes);
  kept.causesOfRow[row] = lists.get(key);
}

/** Errors that differ only in the values that they quote are of a kind. The last kind takes any. */
function kindOfError(error: Notice, kinds: Notice[]): number {
  const shapeOf = ({ message, place }: Notice): string =>
    `${place.row !== undefined && place.line} ${message.replace(/(?<!^)"[^"]*"|-?\d[\d.,]*/g, "")}`;
  const shape = shapeOf(error);
  const known = kinds.findIndex((kind) => shapeOf(kind) === shape);
  if (known >= 0) return known;
  return (kinds.length < MOST_ERROR_KINDS ? kinds.push(error) : kinds.length) - 1;
}

/** The old version's are given only where the new one does not have the same. */
function noticesOf(runs: Sides<RuleRun>, oldFile: string | undefined): Notice[] {
  const listOf = (side: Side): Notice[] => runs[side].result().notices.map(withWayOut);
  const fresh = listOf("after");
  const own = listOf("before").filter(
    ({ message }) => !fresh.some((each) => each.message === message),
  );
  return [...fresh, ...own.map((each) => ({ ...each, place: { ...each.place, file: oldFile } }))];
}

function withWayOut(warning: Notice): Notice {
  if (warning.code !== "seen-rows") return warning;
  const text =
    "Out-of-fold scores need the table that it learnt from, and a model that was trained once, here, and not edited.";
  return { ...warning, remedies: [{ text, options: { learntFrom: null } }] };
}
