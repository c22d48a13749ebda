import * as z from "zod";
import type { Exported, PlaceOffer } from "../../../core/usecases";
import { call, id } from "../define";
import { writablePath } from "../grants";
import { runSetupSchema } from "../runSetupSchema";
import { rulesInput } from "./runs";

/** A model's version, or a ruleset with the set-up that names its facts. */
const subject = z.union([
  z.object({ model: id }),
  z.object({ ...rulesInput, setup: runSetupSchema }),
]);
export type WindowSubject = z.output<typeof subject>;

const name = z.string().max(1000);
const options = z.object({
  format: z.enum(["js", "onnx", "python", "sql"]).optional(),
  dialect: z.enum(["duckdb", "postgres", "sqlite", "spark"]).optional(),
  from: name.optional(),
  prefix: name.optional(),
});

/** With the names of its files in place of them. */
export type ExportOutline = Omit<Exported, "files"> & { files: string[] };

export const exportCalls = {
  "exports.places": call({ subject, stem: name }).returns<PlaceOffer[]>(),
  "exports.preview": call({ subject, options, fileName: name }).returns<ExportOutline>(),
  /** A check has rows of `table`, or made-up ones. */
  "exports.write": call({
    subject,
    options,
    path: writablePath,
    check: z.object({ table: id.nullable() }).optional(),
  }).returns<ExportOutline>(),
};
