import { toNotice } from "../../../../core/base/errors";
import type { Table } from "../../../../core/data/table";
import type { Ruleset } from "../../../../core/rules/language/checked";
import { Unanswered } from "../../../../core/rules/runtime/errors";
import type { RuleRun } from "../../../../core/rules/run/ruleRun";
import { summariseOutput } from "../../../../core/rules/run/summary";
import { factsTable, openRun, prepareRules, withOutputs } from "../../../../core/usecases/runRules";
import type { runCalls, RunReport } from "../../../ipc/calls/runs";
import type { CheckedInputOf } from "../../../ipc/define";
import type { StoreClient } from "../../../store/protocol";
import { packTable } from "../../../store/tables";
import type { Handlers } from "../../context";
import { latestRun, slotOf } from "./latest";
import { loadRequest } from "./loadRequest";
import { emptyReport, reportOf } from "./report";

type RunHandlers = Handlers<typeof runCalls>;
type RunInput = CheckedInputOf<(typeof runCalls)["runs.run"]>;

export const run: RunHandlers["runs.run"] = async (input, context) => {
  const slot = await slotOf(context);
  slot.latest = undefined;
  try {
    const { request, ruleset } = await loadRequest(context.store, input);
    const started = performance.now();
    const running = openRun(request, prepareRules(request, ruleset));
    slot.latest = { request, ruleset, run: running, unfired: new Map() };
    const total = running.cycleCount;
    const result = running.all((done) => context.progress({ done, total }));
    const report = { ...reportOf(running, result, ruleset), seconds: secondsSince(started) };
    if (!request.rows) return report;
    return {
      ...report,
      table: await publish(context.store, input, request.rows, running, ruleset),
    };
  } catch (error) {
    const { run, ruleset } = slot.latest ?? {};
    const report = run && ruleset ? reportOf(run, run.result(), ruleset) : emptyReport();
    if (!(error instanceof Unanswered)) return { ...report, fault: toNotice(error) };
    return { ...report, question: { ...error.question, refusal: error.refusal } };
  }
};

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

async function publish(
  store: StoreClient,
  { name, replace }: RunInput,
  rows: Table,
  { rowOutputs }: RuleRun,
  { outputs, variables }: Ruleset,
): Promise<RunReport["table"]> {
  const names = outputs.map((output) => variables[output].name);
  if (names.length === 0) return undefined;
  const content = await packTable(store, withOutputs(rows, names, rowOutputs), `Ran ${name}`);
  const isUnchanged = (await store.listItems()).some(
    ({ id, kind, version }) =>
      kind === "table" && id === replace?.item && version === replace.version,
  );
  const item = isUnchanged
    ? await store.addVersion(replace!.item, content, { base: replace!.version })
    : await store.createItem("table", `${name} on ${rows.source!.file}`.slice(0, 190), content);
  const summaries = names.map((output) => summariseOutput(output, rowOutputs));
  return { item, outputs: summaries };
}

export const saveFacts: RunHandlers["runs.saveFacts"] = async ({ className, name }, context) => {
  const { run } = await latestRun(context);
  const content = await packTable(context.store, factsTable(run, className), "Facts after a run");
  return context.store.createItem("table", name, content);
};
