import { countOf, ReckonError } from "../../../../core/base";
import type { Area, Edit, Table } from "../../../../core/data";
import {
  checkWritable,
  copyCells,
  pageOf,
  parseCells,
  shownColumns,
  takeRows,
} from "../../../../core/data";
import { describeEdit, editTable, isChoice } from "../../../../core/usecases";
import { writeTable } from "../../../files/writeTable";
import type { TableView } from "../../../ipc/calls/data";
import { ranOf } from "../../../ipc/resultSchema";
import { madeOf } from "../../../store/recipeSchema";
import { renamesOf } from "../../../store/renamesSchema";
import { packTable } from "../../../store/tables";
import type { Item } from "../../../store/types";
import {
  type Context,
  type DataHandlers,
  keepOpen,
  openTable,
  openView,
  originOf,
  withOrigin,
} from "./openTables";

export const gridHandlers = {
  async "data.summary"({ version }, context) {
    const table = await openTable(context, version);
    const { rowCount } = table;
    return { version, rowCount, columns: shownColumns(table), file: originOf(table)?.path };
  },
  async "data.page"({ view, area }, context) {
    const { table, order } = await openView(context, view);
    return pageOf(table, order, area);
  },
  async "data.copy"({ view, area, withNames }, context) {
    const { table, order } = await openView(context, view);
    return copyCells(table, order, area, withNames);
  },
  async "data.edit"({ item, edit }, context) {
    return saveEdit(context, item, (await context.store.getItem(item)).version, edit);
  },
  async "data.formula"({ version, text }, context) {
    const { previewFormula } = await import("../../../../core/usecases/previewFormula");
    return previewFormula(await openTable(context, version), text);
  },
  async "data.editArea"({ item, view, area, action }, context) {
    const { table, order } = await openView(context, view);
    const edit: Edit =
      action.kind === "paste"
        ? pasteEdit(table, order, area, parseCells(action.text))
        : { kind: "deleteRows", rows: order.slice(area.top, area.bottom) };
    return saveEdit(context, item, view.version, edit);
  },
  async "data.export"({ view, path, bom }, context) {
    checkWritable(path);
    await writeTable(path, await shownTable(context, view), { bom });
  },
  async "data.saveView"({ view, name }, context) {
    const content = await packTable(context.store, await shownTable(context, view), "Copied rows");
    return context.store.createItem("table", name, content);
  },
} satisfies Partial<DataHandlers>;

async function saveEdit(context: Context, item: number, base: number, edit: Edit): Promise<Item> {
  const before = await openTable(context, base);
  const origin = originOf(before);
  const made = madeOf(before);
  const record = origin ?? made;
  if (record && isChoice(edit)) record.choices.push(edit);
  else if (record) record.edited = true;
  const renames = renamesOf(before);
  if (edit.kind === "rename") renames.push([edit.column, edit.name]);
  const after = withOrigin(editTable(before, edit), origin, renames);
  const ran = ranOf(before);
  if (ran && (edit.kind === "sort" || after.rowCount !== before.rowCount)) ran.isRowByRow = false;
  const table = { ...after, ...(ran && { ran }), ...(made && { made }) };
  const content = await packTable(context.store, table, describeEdit(edit).slice(0, 200));
  const saved = await context.store.addVersion(item, content, { base });
  await keepOpen(context, saved.version, table);
  return saved;
}

/** One value fills the area. A block keeps its size, and adds rows if it passes the last. */
function pasteEdit(table: Table, order: Int32Array, area: Area, texts: string[][]): Edit {
  const fills = texts.length === 1 && texts[0].length === 1;
  const height = fills ? area.bottom - area.top : texts.length;
  const width = fills ? area.right - area.left : texts[0].length;
  const columns = table.columns.slice(area.left, area.left + width).map(({ name }) => name);
  if (columns.length < width) {
    throw new ReckonError(
      `The clipboard holds ${countOf(width, "column")}, and there is room here for ${columns.length}.`,
      { hint: "Paste further left, or choose File > New Table from Clipboard." },
    );
  }
  let added = table.rowCount;
  const rows = Int32Array.from({ length: height }, (_, at) => order[area.top + at] ?? added++);
  return { kind: "cells", rows, columns, texts };
}

async function shownTable(context: Context, view: TableView): Promise<Table> {
  const { table, order } = await openView(context, view);
  const isWhole = order.length === table.rowCount && order.every((row, at) => row === at);
  return withOrigin(isWhole ? table : takeRows(table, order));
}
