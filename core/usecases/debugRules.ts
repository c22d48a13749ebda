import { ReckonError } from "../base";
import { checkRow } from "../data";
import { serialiseModel } from "../learning";
import type { DebugSession, HostFunction, RepeatableRun, Ruleset } from "../rules";
import { explainerOf, machineClock, openSession, record, withCase } from "../rules";
import { openRun, prepareRules, readRules, type RunRequest } from "./runRules";

export interface DebugRequest extends Omit<RunRequest, "probe" | "print"> {
  /** The row to open at, counted from 0. */
  row?: number;
  /** The text of the files that the models came from, by name, so that their hashes can be checked. */
  modelFiles?: ReadonlyMap<string, string>;
  /** Lets the recording start shortly before a late row, if no row can affect a later one. */
  skipsEarlyRows?: boolean;
}

/** A long table is recorded this far past the row that is wanted. */
const ROWS_AHEAD = 20_000;
const ROWS_BEHIND = 1_000;

/**
 * Runs a ruleset under the debugger. A run that fails still gives a session, at its last step; a
 * ruleset or a request that is at fault throws.
 */
export function startDebugSession(request: DebugRequest): DebugSession {
  return openSession(repeatableRun(request, ROWS_AHEAD), request.row);
}

/** Records a request again and again, with the same clock, answers and results of host functions. */
export function repeatableRun(
  request: DebugRequest,
  rowsAhead: number,
  known?: Ruleset,
): RepeatableRun {
  const now = request.now ?? machineClock();
  const replies = new Map<string, unknown[]>();
  return {
    file: request.file,
    source: request.source,
    modelFiles: () =>
      [...(request.models ?? [])].map(([name, { model }]) => [
        name,
        request.modelFiles?.get(name) ?? serialiseModel(model),
      ]),
    record(variation) {
      const { source = request.source, row } = variation;
      const ruleset = (source === request.source && known) || readRules({ ...request, source });
      return record(ruleset, explainerOf, variation, (probe) => {
        const wanted = { ...request, ...repeating(request, replies), source, now, probe };
        const run = openRun(wanted, prepareRules(wanted, ruleset));
        if (row !== undefined) checkRow(row, run.cycleCount);
        const at = row ?? 0;
        // Each fresh row has objects of its own, so a recording holds just one.
        if (request.fresh) return { run, firstRow: at, lastRow: Math.min(run.cycleCount - 1, at) };
        const from = variation.firstRow ?? (at > ROWS_AHEAD ? at - ROWS_BEHIND : 0);
        const skips = request.skipsEarlyRows && from > 0 && run.rowsAreIndependent;
        const start = skips ? runUpTo(from, wanted, ruleset) : { firstRow: 0 };
        if (start.firstRow !== (variation.firstRow ?? start.firstRow)) {
          throw new ReckonError("These rules need rows from before the start of the recording.", {
            hint: "Restart the debugger.",
          });
        }
        return { run, ...start, lastRow: Math.min(run.cycleCount - 1, at + rowsAhead) };
      });
    },
    caseOpener(ruleset) {
      const { source, file, models, tables, plugins, maxSteps } = request;
      const setup: RunRequest = { source, file, models, tables, plugins, maxSteps };
      const prepared = prepareRules(setup, ruleset);
      return (testCase) => {
        const own = withCase(setup, testCase);
        const functions = repeating(request, replies).plugins?.functions;
        const host = { ...prepared.host, functions, seed: own.seed, ask: own.ask };
        return openRun(own, { ...prepared, host });
      };
    },
  };
}

/** Runs the rows before `firstRow` unrecorded. If one of them fails, the recording must have that. */
function runUpTo(
  firstRow: number,
  request: RunRequest,
  ruleset: Ruleset,
): { firstRow: number; firedEarlier?: Float64Array } {
  if (firstRow <= 0) return { firstRow: 0 };
  const plain = { ...request, probe: undefined, print: () => {} };
  const run = openRun(plain, prepareRules(plain, ruleset));
  let row = 0;
  try {
    run.start();
    const atStart = run.firedCounts();
    for (; row < firstRow; row++) {
      if (row < firstRow - 1) run.skim(row);
      else run.step(row);
      run.takeOutputs();
    }
    return { firstRow, firedEarlier: run.firedCounts().map((all, rule) => all - atStart[rule]) };
  } catch (error) {
    if (!(error instanceof ReckonError)) throw error;
    return runUpTo(row - ROWS_BEHIND, request, ruleset);
  }
}

/** The host's side of a run, which gives the nth asking of a question the reply that it had before. */
function repeating(
  { ask, plugins }: DebugRequest,
  replies: Map<string, unknown[]>,
): Pick<RunRequest, "ask" | "plugins"> {
  const askings = new Map<string, number>();
  const reply = (key: string, obtain: () => unknown): unknown => {
    const earlier = replies.get(key) ?? replies.set(key, []).get(key)!;
    const turn = askings.get(key) ?? 0;
    if (turn >= earlier.length) earlier.push(obtain());
    askings.set(key, turn + 1);
    return earlier[turn];
  };
  const functions = [...(plugins?.functions ?? [])].map(([name, call]): [string, HostFunction] => [
    name,
    (...values) => reply(JSON.stringify([name, values]), () => call(...values)),
  ]);
  return {
    ask: ask && ((question) => reply(`?${question.name}`, () => ask(question))),
    plugins: plugins && { ...plugins, functions: new Map(functions) },
  };
}
