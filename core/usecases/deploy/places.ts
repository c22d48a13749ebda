// Where an export can run, and what is asked of one.
import { ReckonError } from "../../base";
import { SQL_DIALECTS, type SqlDialect } from "../../export";

export const EXPORT_FORMATS = ["js", "onnx", "python", "sql"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** A format or, for SQL, a dialect. */
export type ExportPlace = Exclude<ExportFormat, "sql"> | SqlDialect;

export interface ExportOptions {
  /** By default what the file's name ends in. */
  format?: ExportFormat;
  /** SQL needs one. */
  dialect?: SqlDialect;
  /** The table that SQL reads. The default is `input`. */
  from?: string;
  /** Goes before the name of each column that SQL adds. */
  prefix?: string;
  /** Adds a file of rows and Reckon's answers, which fails unless the export gives them too. */
  check?: boolean;
}

export const PLACE_NAMES: Record<ExportPlace, string> = {
  python: "Python",
  duckdb: "DuckDB",
  postgres: "PostgreSQL",
  sqlite: "SQLite",
  spark: "Spark",
  js: "JavaScript",
  onnx: "ONNX",
};

const ENDINGS = new Map<string, ExportFormat>([
  ["mjs", "js"],
  ["js", "js"],
  ["onnx", "onnx"],
  ["py", "python"],
  ["sql", "sql"],
]);

export const exportFormatOf = (fileName: string): ExportFormat | undefined =>
  ENDINGS.get(/\.(\w+)$/.exec(fileName)?.[1].toLowerCase() ?? "");

const isDialect = (place: unknown): place is SqlDialect =>
  SQL_DIALECTS.includes(place as SqlDialect);

export const optionsFor = (place: ExportPlace): ExportOptions =>
  isDialect(place) ? { format: "sql", dialect: place } : { format: place };

export const endingFor = (place: ExportPlace): string =>
  [...ENDINGS].find(([, format]) => format === optionsFor(place).format)![0];

/** Refuses options that do not go together. */
export function placeOf(fileName: string, options: ExportOptions): ExportPlace {
  const { format = exportFormatOf(fileName), dialect } = options;
  if (format === undefined)
    throw new ReckonError("The name must end in .py, .sql, .js, .mjs or .onnx.", {
      file: fileName,
      remedies: [{ text: "Or name the format.", options: { format: null } }],
    });
  if (!EXPORT_FORMATS.includes(format))
    throw new ReckonError(`The format must be one of ${EXPORT_FORMATS.join(", ")}.`);
  for (const name of ["dialect", "from", "prefix"] as const) {
    if (options[name] === undefined) continue;
    if (format !== "sql") throw new ReckonError(`Only SQL takes the option "${name}".`);
    if (typeof options[name] !== "string") throw new ReckonError(`"${name}" must be text.`);
  }
  if (format !== "sql") return format;
  if (isDialect(dialect)) return dialect;
  throw new ReckonError(`SQL is written for one dialect: ${SQL_DIALECTS.join(", ")}.`, {
    remedies: [{ text: "Choose one.", options: { dialect: null } }],
  });
}
