// Where a snippet in Python gets its rows.
import type { Origin } from "../../data";
import { pythonCall, pythonLiteral, pythonNamer, pythonText } from "../../formula";

/** pandas reads these with their types. */
const FRAME_READERS: Record<string, string> = { parquet: "read_parquet", arrow: "read_feather" };

/** From each name in the file to that of the column now, for those that are among `columns`. */
function renamesIn(
  { choices }: Origin,
  columns: readonly string[],
): Record<string, string> | undefined {
  const firstNames = new Map<string, string | undefined>();
  for (const choice of choices) {
    if (choice.kind === "derive") firstNames.set(choice.name, undefined);
    if (choice.kind !== "rename") continue;
    const first = firstNames.has(choice.column) ? firstNames.get(choice.column) : choice.column;
    firstNames.delete(choice.column);
    firstNames.set(choice.name, first);
  }
  const pairs = [...firstNames].flatMap(([name, first]) =>
    first !== undefined && first !== name && columns.includes(name) ? [[first, name] as const] : [],
  );
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

function readingOf(origin: Origin, columns: readonly string[]): string | undefined {
  const { options, heading = [], path } = origin;
  const {
    format = "",
    encoding,
    delimiter,
    sheet,
    header,
    headerRows = 1,
    firstLine = 1,
  } = origin.detected ?? {};
  const renamed = renamesIn(origin, columns);
  if (format in FRAME_READERS) {
    const renaming = renamed ? `.rename(columns=${pythonLiteral(renamed)})` : "";
    const frame = `pd.${FRAME_READERS[format]}(${pythonText(path)})${renaming}`;
    return `import pandas as pd\nrows = ${frame}.to_dict("records")`;
  }
  if ((format !== "xlsx" && format !== "delimited") || /\.zip$/i.test(path)) return undefined;
  const lacksName = (at: number): boolean => header === true && heading[at] === `column${at + 1}`;
  return `rows = ${pythonCall("read_rows", [pythonText(path)], {
    encoding: encoding === "utf-8" ? undefined : encoding,
    delimiter,
    sheet,
    first_line: firstLine > 1 ? firstLine : undefined,
    last_line: options.lastLine,
    header: header ? undefined : header,
    header_rows: headerRows > 1 ? headerRows : options.headerRows,
    row_names: lacksName(0) || (lacksName(heading.length - 1) ? false : undefined),
    keep_notes: options.keepNotes,
    keep_totals: options.skipTotals === false || undefined,
    renamed,
  })}`;
}

/** Assigns `rows` an example, above commented-out code that reads the file of `origin`, or any. */
export function rowsInPython(example: Record<string, unknown>, origin?: Origin): string {
  const own = origin && readingOf(origin, Object.keys(example));
  return `# Put your own rows here. None is a missing value.
rows = [${pythonLiteral(example)}]
# Or ${own ? "the file that the model learnt from, or another like it" : "a CSV file or a workbook"}:
${(own ?? 'rows = read_rows("rows.csv")').replace(/^/gm, "# ")}`;
}

/** `import` takes only a name that is an identifier and no keyword. */
export function importOf(moduleName: string, names: string[]): string {
  if (pythonNamer()(moduleName) === moduleName)
    return `from ${moduleName} import ${names.join(", ")}`;
  return `import importlib

module = importlib.import_module(${pythonText(moduleName)})
${names.join(", ")} = ${names.map((name) => `module.${name}`).join(", ")}`;
}
