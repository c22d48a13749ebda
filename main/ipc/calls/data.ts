import { z } from "zod";
import { choiceSchema, editSchema } from "../../../core/data/explore/editSchema";
import type { Page, ShownColumn } from "../../../core/data/explore/page";
import { areaSchema, querySchema } from "../../../core/data/explore/querySchema";
import { readOptionsSchema } from "../../../core/data/read/optionsSchema";
import type { Detected, Problem } from "../../../core/data/read/result";
import type { Item } from "../../store/types";
import { call, id, itemName } from "../define";
import { readablePath, writablePath } from "../grants";

export interface TableSummary {
  version: number;
  rowCount: number;
  columns: ShownColumn[];
  /** The file that it can be reloaded from. */
  file?: string;
}

export interface ImportPreview {
  detected: Detected;
  problems: Problem[];
  rowCount: number;
  columns: ShownColumn[];
  page: Page;
  /** Earlier choices that a reload cannot keep. */
  lost: string[];
  /** Whether a reload replaces cells that were edited. */
  dropsEdits: boolean;
}

const source = z.union([
  z.strictObject({ path: readablePath }),
  z.strictObject({ text: z.string() }),
]);
export type ImportSource = z.output<typeof source>;

/** `replaces` is the version whose choices are kept, on a reload. */
const reading = { source, options: readOptionsSchema, replaces: id.optional() };

const view = z.strictObject({
  version: id,
  query: querySchema,
  /** Only these rows. `key` changes when they do. */
  only: z.strictObject({ key: z.string(), rows: z.instanceof(Int32Array) }).optional(),
});
export type TableView = z.output<typeof view>;

const areaAction = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("paste"), text: z.string() }),
  z.strictObject({ kind: z.literal("deleteRows") }),
]);
export type AreaAction = z.output<typeof areaAction>;

export const dataCalls = {
  /** Reads only the first rows, unless `whole`. Progress is a fraction. */
  "data.preview": call({ ...reading, whole: z.boolean() }).returns<ImportPreview, number>(),
  "data.import": call({
    ...reading,
    name: itemName,
    choices: z.array(choiceSchema),
  }).returns<Item>(),
  "data.export": call({ view, path: writablePath }).returns(),
  "data.saveView": call({ view, name: itemName }).returns<Item>(),

  "data.summary": call({ version: id }).returns<TableSummary>(),
  "data.page": call({ view, area: areaSchema }).returns<Page>(),
  "data.copy": call({ view, area: areaSchema, withNames: z.boolean() }).returns<string>(),
  "data.edit": call({ item: id, edit: editSchema }).returns<Item>(),
  "data.editArea": call({ item: id, view, area: areaSchema, action: areaAction }).returns<Item>(),
};
