import * as z from "zod";
import { windowTestSchema } from "../../../core/formula";
import {
  areaSchema,
  choiceSchema,
  type Correlations,
  type Detected,
  editSchema,
  type OutcomeSplit,
  type Page,
  type Profile,
  querySchema,
  type ReadNotice,
  readOptionsSchema,
  type Scatter,
  type ShownColumn,
  type Stretches,
} from "../../../core/data";
import type { FormulaPreview } from "../../../core/usecases";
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
  notices: ReadNotice[];
  rowCount: number;
  columns: ShownColumn[];
  page: Page;
  /** Earlier choices that a reload cannot keep. */
  lost: string[];
  /** Columns that have another name in the file than before, and keep their choices. */
  followed: [from: string, to: string][];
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
  /** An earlier version, with the same rows, whose cells decide which rows show and in what order. */
  held: id.optional(),
  /** Only these rows. `key` changes when they do. */
  only: z.strictObject({ key: z.string(), rows: z.instanceof(Int32Array) }).optional(),
});
export type TableView = z.output<typeof view>;

const areaAction = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("paste"), text: z.string() }),
  z.strictObject({ kind: z.literal("deleteRows") }),
]);
export type AreaAction = z.output<typeof areaAction>;

/** Without values, `count` is 0 and the rest mean nothing. */
export interface ColumnRange {
  count: number;
  min: number;
  max: number;
  mean: number;
  /** The first row whose value is less than one before it. */
  stepBack: number | undefined;
}

export interface WindowResults {
  /** For each test, its stretches or why it could not be run. */
  tests: (Stretches | { error: string })[];
  /** Absent unless every test ran. */
  combined?: Stretches;
}

const column = z.string();
/** Without a column of times, time is the place among the rows of the view. */
const timeFrame = {
  view,
  time: column.optional(),
  frame: z.strictObject({ from: z.number(), to: z.number(), pixels: z.int().min(1).max(10_000) }),
};

export const dataCalls = {
  /** Reads only the first rows, unless `whole`. Progress is a fraction. */
  "data.preview": call({ ...reading, whole: z.boolean() }).returns<ImportPreview, number>(),
  "data.import": call({
    ...reading,
    name: itemName,
    choices: z.array(choiceSchema),
  }).returns<Item>(),
  "data.export": call({ view, path: writablePath, bom: z.boolean().optional() }).returns(),
  "data.saveView": call({ view, name: itemName }).returns<Item>(),

  "data.summary": call({ version: id }).returns<TableSummary>(),
  "data.page": call({ view, area: areaSchema }).returns<Page>(),
  "data.copy": call({ view, area: areaSchema, withNames: z.boolean() }).returns<string>(),
  "data.edit": call({ item: id, edit: editSchema }).returns<Item>(),
  "data.formula": call({ version: id, text: z.string() }).returns<FormulaPreview>(),
  "data.editArea": call({ item: id, view, area: areaSchema, action: areaAction }).returns<Item>(),

  "data.profile": call({ view, column }).returns<Profile>(),
  /** Without `column`, only the overall figures. */
  "data.split": call({
    view,
    outcome: z.strictObject({ column, positive: z.string().optional() }),
    column: column.optional(),
  }).returns<OutcomeSplit>(),
  "data.scatter": call({
    view,
    x: column,
    y: column,
    classes: column.optional(),
  }).returns<Scatter>(),
  "data.correlations": call({ view, focus: column.optional() }).returns<Correlations>(),
  "data.range": call({ view, column }).returns<ColumnRange>(),
  "data.line": call({ ...timeFrame, column }).returns<{ x: number; y: number }[]>(),
  "data.windows": call({
    ...timeFrame,
    tests: z.array(windowTestSchema.extend({ column })).min(1).max(20),
    combine: z.enum(["union", "intersection"]),
    ends: z.boolean(),
  }).returns<WindowResults>(),
};
