import { claimName, toNotice } from "../../../../core/base";
import { blocksOf, type Table } from "../../../../core/data";
import type { RunNotice, RunResult } from "../../../../core/rules";
import { OutputTally, toJson, Unanswered, withAllDigits, withChecks } from "../../../../core/rules";
import { factsTable, openRun, prepareRules, runBlocks } from "../../../../core/usecases";
import type { runCalls, RunReport } from "../../../ipc/calls/runs";
import type { CheckedInputOf } from "../../../ipc/define";
import { readRulesetText } from "../../../store/lookup";
import type { StoreClient } from "../../../store/protocol";
import { addColumns, type OpenTable, openTable } from "../../../store/tableBlocks";
import { packTable } from "../../../store/tables";
import type { Item, Source } from "../../../store/types";
import type { Handlers } from "../../context";
import { type LatestRun, latestRun, slotOf } from "./latest";
import { loadRequest } from "./loadRequest";
import { emptyReport, notePrinted, reportOf } from "./report";

type RunHandlers = Handlers<typeof runCalls>;
type RunInput = CheckedInputOf<(typeof runCalls)["runs.run"]>;

interface Outcome {
  result: RunResult;
  /** When the rules were done, and saving began. */
  ended: number;
  table?: RunReport["table"];
}

export const run: RunHandlers["runs.run"] = async (input, context) => {
  const slot = await slotOf(context);
  slot.latest = undefined;
  slot.isTooLarge = false;
  const sources = await rulesSource(context.store, input);
  const { printed } = emptyReport();
  const reportFor = ({ run, ruleset, rowsRun }: LatestRun, result: RunResult): RunReport => ({
    ...reportOf(run, result, ruleset),
    printed,
    rowCount: rowsRun,
  });
  try {
    const warnings: RunNotice[] = [];
    let rows: OpenTable | undefined;
    const loaded = await loadRequest(
      context.store,
      input,
      warnings,
      async (...where) => (rows = await openTable(...where)).empty,
    );
    const { request, ruleset } = loaded;
    sources.push(...loaded.sources);
    const started = performance.now();
    const print = (line: string): void => notePrinted(printed, line);
    const running = openRun(request, prepareRules({ ...request, print }, ruleset));
    const typed = input.setup.inputs.filter(([name]) => Object.hasOwn(request.set ?? {}, name));
    const inputs = { setup: { ...input.setup, inputs: typed }, startedAt: input.startedAt };
    const rowsRun = Math.min(1, rows?.rowCount ?? 1);
    slot.latest = { ...loaded, sources, inputs, run: running, rowsRun, unfired: new Map() };
    const { result, ended, table }: Outcome = rows
      ? await runOver(rows, slot.latest, input, context)
      : { result: running.all(), ended: performance.now() };
    const seconds = (ended - started) / 1000;
    return { ...reportFor(slot.latest, withChecks(result, warnings)), seconds, sources, table };
  } catch (error) {
    const report = slot.latest ? reportFor(slot.latest, slot.latest.run.result()) : emptyReport();
    // Kept, such a run would hold on to all that memory.
    slot.isTooLarge = toNotice(error).code === "memory-limit";
    if (slot.isTooLarge) slot.latest = undefined;
    if (!(error instanceof Unanswered)) return { ...report, sources, fault: toNotice(error) };
    return { ...report, sources, question: { ...error.question, refusal: error.refusal } };
  }
};

/** Runs over a stored table a block at a time, and stores it again with the outputs beside it. */
async function runOver(
  rows: OpenTable,
  latest: LatestRun,
  input: RunInput,
  context: Parameters<RunHandlers["runs.run"]>[1],
): Promise<Outcome> {
  const { request, ruleset, run } = latest;
  const outputs = ruleset.outputs.map((output) => ruleset.variables[output]);
  const only = [...ruleset.inputs.map((at) => ruleset.variables[at].name), request.time ?? ""];
  const blocks = blocksOf(rows.as(request.rows!), { only, added: outputs.length });
  const tallies = outputs.map(({ name, type }) => new OutputTally(name, type));
  const total = rows.rowCount;
  let outcome!: Outcome;
  function onRow(done: number): void {
    const { variables } = run.instance.runtime;
    for (let at = 0; at < tallies.length; at++)
      tallies[at].add(toJson(variables[ruleset.outputs[at]]));
    latest.rowsRun = Math.min(total, done + 1);
    context.progress({ done, total });
  }
  async function* running(): AsyncGenerator<Table> {
    yield* runBlocks(run, blocks, onRow);
    outcome = { result: run.finish(), ended: performance.now() };
  }
  const added = await addColumns(context.store, running(), request.rows!.columns.length);
  if (added.length === 0) return outcome;
  const taken = new Set(rows.empty.columns.map(({ name }) => name));
  const named = added.map((column, at) => ({
    ...column,
    name: claimName(outputs[at].name, taken),
  }));
  const table = { rowCount: total, columns: [...rows.columns, ...named] };
  const summaries = tallies.map((tally, at) =>
    tally.summary((value) => withAllDigits(value, outputs[at].type, ruleset)),
  );
  const item = await publish(context.store, input, latest, table);
  return { ...outcome, table: { item, outputs: summaries } };
}

/** None if the text could not be saved, as on a full disk. */
async function rulesSource(store: StoreClient, { item, text }: RunInput): Promise<Source[]> {
  const { version } = await store.getItem(item);
  const stored = await readRulesetText(store, version);
  return stored.replace(/\r\n?/g, "\n") === text ? [{ role: "rules", version }] : [];
}

async function publish(
  store: StoreClient,
  { item: rules, replace }: RunInput,
  { request, sources, inputs }: LatestRun,
  rows: { rowCount: number; columns: object[] },
): Promise<Item> {
  const { name } = await store.getItem(rules);
  const table = { ...rows, ran: { ...inputs, isRowByRow: true } };
  const content = {
    ...(await packTable(store, table, `Ran ${name}`)),
    // Rules that work out a table's name were given every table, this one too.
    sources: sources.filter(({ version }) => version !== replace?.version),
  };
  const isUnchanged = (await store.listItems()).some(
    ({ id, kind, version }) =>
      kind === "table" && id === replace?.item && version === replace.version,
  );
  const title = `${name} on ${request.rows!.source!.file}`.slice(0, 190);
  return isUnchanged
    ? store.addVersion(replace!.item, content, { base: replace!.version })
    : store.createItem("table", title, content);
}

export const saveFacts: RunHandlers["runs.saveFacts"] = async ({ className, name }, context) => {
  const { run, sources, inputs } = await latestRun(context);
  const table = { ...factsTable(run, className), ran: { ...inputs, isRowByRow: false } };
  const content = await packTable(context.store, table, "Facts after a run");
  return context.store.createItem("table", name, { ...content, sources });
};
