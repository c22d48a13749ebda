import { basename } from "node:path";
import { ReckonError } from "../../../core/base";
import { createPredictor } from "../../../core/learning";
import { exportDecision, type Exported, exportPlaces } from "../../../core/usecases";
import type { ExportSubject } from "../../../core/usecases";
import { writeExport } from "../../files/writeExport";
import type { exportCalls, ExportOutline, WindowSubject } from "../../ipc/calls/exports";
import { loadTable, withFormerColumns } from "../../store/tables";
import { z3 } from "../../z3/solver";
import type { Handlers } from "../context";
import { originOf } from "./data/openTables";
import { type Context, openModel } from "./networks/openModels";
import { loadRequest, loadRules } from "./runs/loadRequest";

export const exportHandlers: Handlers<typeof exportCalls> = {
  "exports.places": async ({ subject, stem }, context) =>
    exportPlaces(await loadExported(context, subject), stem),

  async "exports.preview"({ subject, options, fileName }, context) {
    return outlineOf(
      await exportDecision(await loadExported(context, subject), { ...options, fileName }),
    );
  },

  async "exports.write"({ subject, options, path, check }, context) {
    const exported = await exportDecision(
      await loadExported(context, subject, check),
      { ...options, fileName: basename(path), check: check !== undefined },
      { solver: z3, signal: context.signal },
    );
    await writeExport(path, exported.files);
    return outlineOf(exported);
  },
};

const outlineOf = (exported: Exported): ExportOutline => ({
  ...exported,
  files: exported.files.map(({ name }) => name),
});

export async function loadExported(
  context: Context,
  subject: WindowSubject,
  check?: { table: number | null },
): Promise<ExportSubject> {
  const { store } = context;
  const table = check?.table ?? null;
  if ("model" in subject) {
    const { model, run } = await openModel(context, subject.model);
    // The table may have been deleted since.
    const learnt = run && (await store.readVersion(run.data.version).catch(() => undefined));
    const origin = originOf(learnt?.body);
    if (table === null) return { model, origin };
    const item = (await store.listItems()).find(({ id }) => id === table);
    if (!item) throw new ReckonError("The table for the check has been deleted.");
    const rows = withFormerColumns(
      await loadTable(store, item.version),
      createPredictor(model).columns,
    );
    return { model, origin, rows: { ...rows, source: { file: item.name, rows: [], lines: [] } } };
  }
  if (!check) return (await loadRules(store, subject)).rules;
  const setup = { ...subject.setup, mode: table === null ? "once" : "table", table } as const;
  const { request } = await loadRequest(store, {
    ...subject,
    setup: { ...setup, inputs: [] },
    startedAt: 0,
  });
  // Not the set-up's clock, which is for trying the rules out: an export would hold it for good.
  const { source, models, tables, plugins, facts, rows, seed, maxSteps } = request;
  return { source, models, tables, plugins, facts, rows, seed, maxSteps };
}
