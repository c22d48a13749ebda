// Runs two versions side by side, and keeps what each did with each row.
import { type Notice, notice, placed, ReckonError, toNotice } from "../../base";
import { blocksOf, type BlockSource, CELLS_PER_BLOCK, type Table } from "../../data";
import type { OutOfFoldOptions } from "../../learning";
import { agrees, type Json, machineClock, type RuleRun, type Ruleset, toJson } from "../../rules";
import { openRun, prepareRules, readRules, type RunRequest } from "../runRules";
import { Causes } from "./causes";
import { bothSides, FAILED, type Side, SIDES, type Sides } from "./figures";
import { LearntModels, type UpbringingOf } from "./learntModels";
import { inMemory, Paged, type Shelf } from "./paged";

/** With `data`, `rows` has only its columns. */
export type Version = RunRequest & { rows: Table; data?: BlockSource };

/** Each version has the same rows, read as its own inputs. */
export interface BacktestRequest extends Sides<Version> {
  /** Without it, models give their own scores even for rows that they learnt from. */
  upbringingOf?: UpbringingOf;
}

export interface BacktestControl extends OutOfFoldOptions {
  onRow?: (done: number, all: number) => void;
  /** Where each row's answers are kept. */
  shelf?: Shelf;
}

/** What one version gave for an output, and the index of the rule that last assigned it. */
export interface Answers {
  values: Paged<Json>;
  writers: Paged<number>;
}

export interface ComparedOutput extends Sides<Answers> {
  name: string;
  /** Undefined unless it is a number in both versions. */
  number?: "exact" | "double";
  changed: Paged<boolean>;
  changedCount: number;
  /** Its first values in the new version, enough to tell whether there are only a few. */
  few: Set<Json>;
  /** If false, its rows were only counted. */
  isKept: boolean;
}

export interface Runs {
  rows: Table | BlockSource;
  shelf: Shelf;
  rulesets: Sides<Ruleset>;
  outputs: ComparedOutput[];
  /** The first error of each kind, and for each row the place of its own, or −1. */
  errors: Sides<{ kinds: Notice[]; ofRow: Int8Array }>;
  causes: Causes;
  /** The different lists of causes, and for each row the place of its own. The first is empty. */
  causeLists: number[][];
  causesOfRow: Paged<number>;
  /** The names of the models that answered out of fold. */
  outOfFold: Sides<string[]>;
  notices: Notice[];
}

export const MOST_DECISIONS = 50;
const MOST_ERROR_KINDS = 20;
const ROWS_BETWEEN_REPORTS = 256;
const NUMBERS = ["integer", "decimal", "double"];

/** `keeps` tells the outputs that may be asked about, given them all. */
export async function runVersions(
  request: BacktestRequest,
  control: BacktestControl = {},
  keeps = (outputs: ComparedOutput[]): ComparedOutput[] => outputs,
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
    const kept = emptyRuns(request, rulesets, control.shelf ?? inMemory);
    for (const output of keeps(kept.outputs)) output.isKept = true;
    const { rowCount } = kept.rows;
    const runRow = rowRunner(kept, runs);
    let done = 0;
    for await (const blocks of pairedBlocks(request, rulesets)) {
      for (const side of SIDES) runs[side].continueWith(blocks[side]);
      for (const side of done === 0 ? SIDES : []) runs[side].start();
      for (let row = 0; row < blocks.after.rowCount && !learnt?.isBehind; row++, done++) {
        runRow(row, done);
        if (done % ROWS_BETWEEN_REPORTS === 0) control.onRow?.(done, rowCount);
      }
      if (learnt?.isBehind) break;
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

/** The same rows as each version reads them. */
async function* pairedBlocks(
  request: BacktestRequest,
  rulesets: Sides<Ruleset>,
): AsyncGenerator<Sides<Table>> {
  const { before, after } = bothSides((side) => request[side].data ?? request[side].rows);
  const only = SIDES.flatMap((side) => {
    const { inputs, variables } = rulesets[side];
    return [...inputs.map((input) => variables[input].name), request[side].time ?? ""];
  });
  const rows =
    before === after ? undefined : Math.ceil(CELLS_PER_BLOCK / (2 * after.columns.length + 1));
  const others = before === after ? undefined : blocksOf(before, { only, rows });
  try {
    for await (const block of blocksOf(after, { only, rows }))
      yield { before: others ? ((await others.next()).value as Table) : block, after: block };
  } finally {
    await others?.return(undefined);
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

function emptyRuns(
  request: BacktestRequest,
  rulesets: Sides<Ruleset>,
  shelf: Shelf,
): Omit<Runs, "outOfFold"> {
  const rows = request.after.data ?? request.after.rows;
  const { rowCount } = rows;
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
      changed: new Paged(shelf),
      changedCount: 0,
      few: new Set(),
      isKept: false,
      ...bothSides((): Answers => ({ values: new Paged(shelf), writers: new Paged(shelf) })),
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
    rows,
    shelf,
    rulesets,
    outputs,
    errors: bothSides(() => ({ kinds: [], ofRow: new Int8Array(rowCount).fill(-1) })),
    causes: new Causes(rulesets),
    causeLists: [[]],
    causesOfRow: new Paged(shelf),
    notices,
  };
}

/** The function takes a row's place in its block, and in the whole. */
function rowRunner(
  kept: Omit<Runs, "outOfFold">,
  runs: Sides<RuleRun>,
): (row: number, number: number) => void {
  const { outputs, causeLists } = kept;
  const lists = new Map<string, number>();
  const { before, after } = bothSides((side) => {
    const run = runs[side];
    const variables = outputs.map(({ name }) => run.instance.runtime.self.indices.get(name)!);
    const values = outputs.map((): Json => null);
    const writers = new Int32Array(outputs.length);
    const read = (): void => {
      const { runtime } = run.instance;
      for (let at = 0; at < variables.length; at++) {
        values[at] = toJson(runtime.variables[variables[at]]);
        writers[at] = runtime.writers[variables[at]];
      }
    };
    function succeeds(row: number, number: number): boolean {
      try {
        run.step(row);
        run.placed(read, number);
        return true;
      } catch (error) {
        // A model or a table that is not there is no fault of the row.
        if (
          !(error instanceof ReckonError) ||
          /^(unknown-(model|table)|memory-limit)$/.test(error.code)
        )
          throw error;
        values.fill(FAILED);
        writers.fill(-1);
        const { kinds, ofRow } = kept.errors[side];
        ofRow[number] = kindOfError(toNotice(error), kinds);
        return false;
      }
    }
    return { values, writers, succeeds };
  });

  function listOfCauses(): number {
    const causes = kept.causes.find(bothSides((side) => runs[side].instance.runtime));
    const key = causes.join();
    if (!lists.has(key)) lists.set(key, causeLists.push(causes) - 1);
    return lists.get(key)!;
  }

  return (row, number) => {
    const oldRan = before.succeeds(row, number);
    const bothRan = after.succeeds(row, number) && oldRan;
    let hasChanged = false;
    for (let at = 0; at < outputs.length; at++) {
      const output = outputs[at];
      const then = before.values[at];
      const now = after.values[at];
      const differs =
        then !== now &&
        (output.number === "exact"
          ? String(then as number) !== String(now as number)
          : !agrees(then, now));
      if (differs) output.changedCount++;
      hasChanged ||= differs;
      if (!output.isKept) continue;
      if (!output.number && output.few.size <= MOST_DECISIONS) output.few.add(now);
      output.changed.push(differs);
      output.before.values.push(then);
      output.before.writers.push(before.writers[at]);
      output.after.values.push(now);
      output.after.writers.push(after.writers[at]);
    }
    kept.causesOfRow.push(hasChanged && bothRan ? listOfCauses() : 0);
  };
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
