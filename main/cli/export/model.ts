import { basename } from "node:path";
import { type ColumnInfo, optionsToMatch } from "../../../core/data";
import { columnsToRead, type Model, parseModel } from "../../../core/learning";
import { exportDecision, reportModel } from "../../../core/usecases";
import { readTable } from "../../files/readTable";
import { toReadOptions } from "../dataOptions";
import type { Exported, ExportFlags } from "./request";

export async function exportModelFile(
  path: string,
  text: string,
  flags: ExportFlags,
): Promise<Exported> {
  const model = parseModel(text, path);
  const out = basename(flags.out);
  const options = optionsToMatch(columnsOf(model), toReadOptions(flags));
  const read = flags.data === undefined ? undefined : await readTable(flags.data, options);
  const { format } = flags;
  if (format !== "html") {
    const subject = { model, rows: read?.table };
    const exported = await exportDecision(subject, { ...flags, format, fileName: out });
    return { ...exported, notices: [...(read?.notices ?? []), ...exported.notices] };
  }
  const name = basename(path).replace(/(?<=.)(\.model)?(\.json)?$/i, "");
  const { page, notices } = await reportModel({
    name,
    model,
    file: text,
    table: read?.table,
    by: flags.by,
  });
  const files = [{ name: out, content: page }];
  return { files, notices: [...(read?.notices ?? []), ...notices] };
}

/** The inputs, and a target whose classes are text, so that `007` stays a class. */
function columnsOf(model: Model): ColumnInfo[] {
  const { output } = model;
  const columns = columnsToRead(model);
  if (output.task !== "classification" || typeof output.classes[0] !== "string") return columns;
  return [...columns, { name: output.target, type: "text", kind: "categorical", role: "input" }];
}
