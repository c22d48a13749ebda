import { toNotice } from "../../../../core/base";
import {
  type RunNotice,
  summariseOutput,
  Unanswered,
  withAllDigits,
  withChecks,
} from "../../../../core/rules";
import { factsTable, openRun, prepareRules, withOutputs } from "../../../../core/usecases";
import type { runCalls, RunReport } from "../../../ipc/calls/runs";
import type { CheckedInputOf } from "../../../ipc/define";
import { readRulesetText } from "../../../store/lookup";
import type { StoreClient } from "../../../store/protocol";
import { packTable } from "../../../store/tables";
import type { Source } from "../../../store/types";
import type { Handlers } from "../../context";
import { type LatestRun, latestRun, slotOf } from "./latest";
import { loadRequest } from "./loadRequest";
import { emptyReport, reportOf } from "./report";

type RunHandlers = Handlers<typeof runCalls>;
type RunInput = CheckedInputOf<(typeof runCalls)["runs.run"]>;

export const run: RunHandlers["runs.run"] = async (input, context) => {
  const slot = await slotOf(context);
  slot.latest = undefined;
  const sources = await rulesSource(context.store, input);
  try {
    const warnings: RunNotice[] = [];
    const loaded = await loadRequest(context.store, input, warnings);
    const { request, ruleset } = loaded;
    sources.push(...loaded.sources);
    const started = performance.now();
    const running = openRun(request, prepareRules(request, ruleset));
    const typed = input.setup.inputs.filter(([name]) => Object.hasOwn(request.set ?? {}, name));
    const inputs = { setup: { ...input.setup, inputs: typed }, startedAt: input.startedAt };
    slot.latest = { ...loaded, sources, inputs, run: running, unfired: new Map() };
    const total = running.cycleCount;
    const result = running.all((done) => context.progress({ done, total }));
    const seconds = secondsSince(started);
    const table = request.rows && (await publish(context.store, input, slot.latest));
    return { ...reportOf(running, withChecks(result, warnings), ruleset), seconds, sources, table };
  } catch (error) {
    const { run, ruleset } = slot.latest ?? {};
    const report = run && ruleset ? reportOf(run, run.result(), ruleset) : emptyReport();
    if (!(error instanceof Unanswered)) return { ...report, sources, fault: toNotice(error) };
    return { ...report, sources, question: { ...error.question, refusal: error.refusal } };
  }
};

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

/** None if the text could not be saved, as on a full disk. */
async function rulesSource(store: StoreClient, { item, text }: RunInput): Promise<Source[]> {
  const { version } = await store.getItem(item);
  const stored = await readRulesetText(store, version);
  return stored.replace(/\r\n?/g, "\n") === text ? [{ role: "rules", version }] : [];
}

async function publish(
  store: StoreClient,
  { item: rules, replace }: RunInput,
  { request, ruleset, columns, run: { rowOutputs }, sources, inputs }: LatestRun,
): Promise<RunReport["table"]> {
  const names = ruleset.outputs.map((output) => ruleset.variables[output].name);
  if (names.length === 0) return undefined;
  const { name } = await store.getItem(rules);
  const rows = { ...request.rows!, columns: columns! };
  const table = { ...withOutputs(rows, names, rowOutputs), ran: { ...inputs, isRowByRow: true } };
  const content = {
    ...(await packTable(store, table, `Ran ${name}`)),
    // Rules that work out a table's name were given every table, this one too.
    sources: sources.filter(({ version }) => version !== replace?.version),
  };
  const isUnchanged = (await store.listItems()).some(
    ({ id, kind, version }) =>
      kind === "table" && id === replace?.item && version === replace.version,
  );
  const item = isUnchanged
    ? await store.addVersion(replace!.item, content, { base: replace!.version })
    : await store.createItem("table", `${name} on ${rows.source!.file}`.slice(0, 190), content);
  const summaries = ruleset.outputs.map((output) => {
    const { name, type } = ruleset.variables[output];
    return summariseOutput(name, rowOutputs, (value) => withAllDigits(value, type, ruleset));
  });
  return { item, outputs: summaries };
}

export const saveFacts: RunHandlers["runs.saveFacts"] = async ({ className, name }, context) => {
  const { run, sources, inputs } = await latestRun(context);
  const table = { ...factsTable(run, className), ran: { ...inputs, isRowByRow: false } };
  const content = await packTable(context.store, table, "Facts after a run");
  return context.store.createItem("table", name, { ...content, sources });
};
