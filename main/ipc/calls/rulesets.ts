import * as z from "zod";
import type { Notice } from "../../../core/base";
import type { Description, Digest, Edit } from "../../../core/rules";
import type { TakenBack } from "../../../core/usecases";
import type { Item } from "../../store/types";
import { call, id, itemName } from "../define";
import { readablePath, writablePath } from "../grants";

const name = z.string().max(1000);
const offset = z.int().nonnegative();
/** The editor's text, which may not have been saved yet, and the engines of loaded plug-ins. */
const source = { text: z.string(), engines: z.array(name).max(1000) };

export const rulesetCalls = {
  /** To be quick to copy into the page, the outline comes as JSON and the ruleset without its source. */
  "rulesets.review": call(source).returns<Omit<Digest, "outline"> & { outline: string }>(),
  "rulesets.describe": call({ ...source, offset }).returns<Description | undefined>(),
  "rulesets.rename": call({ ...source, offset, name }).returns<Edit[]>(),
  /** Takes either form. */
  "rulesets.format": call({
    text: z.string(),
    form: z.enum(["text", "xml"]),
    file: name.optional(),
  }).returns<string>(),
  /** Whether a workbook or a CSV file holds decision tables, and not data. */
  "rulesets.holdsTables": call({ path: readablePath }).returns<boolean>(),
  /** A file in any form, as text. `exportedFrom` names the ruleset that a workbook holds whole. */
  "rulesets.read": call({ path: readablePath }).returns<{
    text: string;
    notices: Notice[];
    exportedFrom?: string;
  }>(),
  "rulesets.takeBack": call({ text: z.string(), path: readablePath }).returns<TakenBack>(),
  "rulesets.exportTables": call({
    ...source,
    format: z.enum(["xlsx", "csv", "dmn"]),
    path: writablePath,
  }).returns<Notice[]>(),
  /** The models, as items, whose inputs are all among the columns of this version of a table. */
  "rulesets.modelsFor": call({ table: id }).returns<Item[]>(),
  "rulesets.startFor": call({
    name: itemName,
    table: id,
    model: z.object({ name: itemName, version: id }).optional(),
  }).returns<string>(),
  /** Gives the new text. */
  "rulesets.fill": call({
    text: z.string(),
    grid: name,
    table: id,
    columns: z.array(name.nullable()),
    labelColumn: name.optional(),
    replace: z.boolean(),
  }).returns<string>(),
};
