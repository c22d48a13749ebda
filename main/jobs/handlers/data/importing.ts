import { countTo } from "../../../../core/base";
import type { Origin, ReadOptions, ReadResult } from "../../../../core/data";
import { pageOf, shownColumns } from "../../../../core/data";
import { importText } from "../../../../core/usecases";
import { withLabelRoles } from "../../../files/labelFile";
import { previewTable, readTable } from "../../../files/readTable";
import type { ImportSource } from "../../../ipc/calls/data";
import { type Renames, renamesOf } from "../../../store/renamesSchema";
import { packTable } from "../../../store/tables";
import { type Context, type DataHandlers, originOf, withOrigin } from "./openTables";
import { followOptions, isSettled, namesOf, replayOn } from "./reloading";

const PASTED = "The clipboard";
const PREVIEW_ROWS = 200;
const PREVIEW_CELLS = 100_000;

export const importHandlers = {
  async "data.preview"({ source, options, replaces, whole }, context) {
    const earlier = await earlierOf(context, replaces);
    const fitting = await applicable(source, options, earlier.origin);
    const read =
      whole || "text" in source
        ? await readWhole(context, source, fitting, context.progress)
        : await previewTable(source.path, fitting, PREVIEW_ROWS);
    const { table, kept, lost, followed } = replayOn(read.table, earlier.origin);
    const right = table.columns.length;
    const bottom = Math.min(table.rowCount, PREVIEW_ROWS, Math.ceil(PREVIEW_CELLS / right));
    return {
      detected: read.detected,
      notices: read.notices.filter((notice) => !isSettled(notice, table, kept)),
      rowCount: table.rowCount,
      columns: shownColumns(table),
      page: pageOf(table, countTo(bottom), { top: 0, bottom, left: 0, right }),
      lost: whole ? lost : [],
      followed,
      dropsEdits: earlier.origin?.edited ?? false,
    };
  },

  async "data.import"({ source, options, replaces, name, choices }, context) {
    const { store } = context;
    const earlier = await earlierOf(context, replaces);
    const fitting = await applicable(source, options, earlier.origin);
    const read = await readWhole(context, source, fitting);
    const { table, kept, renames } = replayOn(read.table, earlier.origin, choices);
    const { format, encoding, delimiter, sheet, header, headerRows, firstLine } = read.detected;
    const detected = { format, encoding, delimiter, sheet, header, headerRows, firstLine };
    const heading = namesOf(read.table);
    const origin: Origin | undefined =
      "path" in source
        ? {
            format: 1,
            path: source.path,
            options: followOptions(options, heading, earlier.origin),
            detected,
            heading,
            choices: kept,
            edited: false,
          }
        : undefined;
    const content = await packTable(
      store,
      withOrigin(table, origin, [...earlier.renames, ...renames]),
      replaces ? "Reload" : "Import",
    );
    if (!replaces) return store.createItem("table", name, content);
    return store.addVersion((await store.readVersion(replaces)).item, content, { base: replaces });
  },
} satisfies Partial<DataHandlers>;

/** The table that was shown is the one that is imported: the file is not read a second time. */
function readWhole(
  context: Context,
  source: ImportSource,
  fitting: ReadOptions,
  progress?: (fraction: number) => void,
): Promise<ReadResult> {
  return context.remember("read", JSON.stringify([source, fitting]), () => {
    if ("text" in source) return importText(source.text, PASTED, fitting);
    return readTable(source.path, fitting, ({ fraction }) => progress?.(fraction));
  });
}

/**
 * With the labels of an XML file beside it, and without the choices for columns that a changed
 * file, or another separator, no longer has.
 */
async function applicable(
  source: ImportSource,
  given: ReadOptions,
  earlier?: Origin,
): Promise<ReadOptions> {
  const options = "path" in source ? await withLabelRoles(source.path, given) : given;
  const { columns = [], ...general } = options;
  if (columns.length === 0) return options;
  const { table } = await ("text" in source
    ? importText(source.text, PASTED, general)
    : previewTable(source.path, general, 1));
  const names = new Set(namesOf(table));
  const followed = followOptions(options, [...names], earlier).columns!;
  return { ...general, columns: followed.filter(({ name }) => names.has(name)) };
}

async function earlierOf(
  context: Context,
  version?: number,
): Promise<{ origin?: Origin; renames: Renames }> {
  const body = version && (await context.store.readVersion(version)).body;
  return { origin: originOf(body), renames: renamesOf(body) };
}
