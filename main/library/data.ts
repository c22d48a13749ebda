import {
  type Notice,
  ReckonError,
  refuseUnknown,
  type WithWarnings,
  withWarnings,
} from "../../core/base";
import type {
  DataSet,
  Formulas,
  ReadNotice,
  ReadOptions,
  ReadReport,
  ReadResult,
  Table,
} from "../../core/data";
import { readOptionsSchema, sourceOfBytes } from "../../core/data";
import { type Model, optionsForModel } from "../../core/learning";
import type { AnalysisRequest, Description } from "../../core/usecases";
import { analyzeTable, deriveColumns, importTable, importText } from "../../core/usecases";
import { describeFile, type SplitOptions } from "../files/describeFile";
import * as reading from "../files/readTable";
import * as writing from "../files/writeTable";
import { checkedModel, type Data, isDataSet, toTable } from "./arguments";

export interface TableOptions extends ReadOptions {
  /** Reads the model's columns as they were read in training, so that `007` stays a category. */
  forModel?: Model;
}

const ANALYSIS_OPTIONS = [
  ...["value", "time", "timeOfDay", "ends", "test", "window"],
  ...["compare", "threshold", "lower", "absolute", "allowResets"],
];

function readOptionsOf({ forModel, ...options }: TableOptions): ReadOptions {
  const [issue] = readOptionsSchema.safeParse(options).error?.issues ?? [];
  if (issue) {
    const subject = issue.path.length > 0 ? `The option "${issue.path.join(".")}"` : "An option";
    throw new ReckonError(`${subject} is wrong (${issue.message}).`);
  }
  return forModel ? optionsForModel(checkedModel(forModel), options) : options;
}

/** `problems` is another name for `notices`. */
type Reported<Result> = Result & { problems: ReadNotice[]; warnings: string[] };

async function reported<Result extends ReadReport>(
  read: Promise<Result>,
): Promise<Reported<Result>> {
  const result = await read;
  return { ...withWarnings(result), problems: result.notices };
}

/** Reads a data file of any format into memory. The options overrule what is detected. */
export async function readTable(
  path: string,
  options: TableOptions = {},
): Promise<Reported<ReadResult>> {
  return reported(reading.readTable(path, readOptionsOf(options)));
}

/** Reads the content of a data file. `name` is for messages, and its extension hints at the format. */
export async function parseTable(
  content: string | Uint8Array,
  { name = "Data", ...options }: TableOptions & { name?: string } = {},
): Promise<Reported<ReadResult>> {
  return reported(
    typeof content === "string"
      ? importText(content, name, readOptionsOf(options))
      : importTable(sourceOfBytes(name, content), readOptionsOf(options)),
  );
}

/** Opens a data file that may be larger than memory, to read it in blocks. */
export async function openDataSet(
  path: string,
  options: TableOptions = {},
): Promise<Reported<DataSet>> {
  return reported(reading.openDataSet(path, readOptionsOf(options)));
}

/** The type and statistics of each column of a data file, in bounded memory. */
export async function describe(
  path: string,
  { outcome, positive, ...options }: TableOptions & SplitOptions = {},
): Promise<Reported<Description>> {
  const split = { outcome, positive: positive === undefined ? undefined : String(positive) };
  return reported(describeFile(path, readOptionsOf(options), split));
}

/** Writes the format of the path's extension, whole or not at all. */
export async function writeTable(
  path: string,
  data: Data | DataSet | AsyncIterable<Table>,
  options: Omit<writing.WriteOptions, "onProgress"> = {},
): Promise<void> {
  refuseUnknown(options, ["delimiter", "bom", "overwrite"]);
  await writing.writeTable(path, comesInBlocks(data) ? data : toTable(data), options);
}

function comesInBlocks(data: unknown): data is DataSet | AsyncIterable<Table> {
  return isDataSet(data) || (data instanceof Object && Symbol.asyncIterator in data);
}

/** The table with a further column for each formula, as the option `derive` gives when a file is read. */
export function derive(
  data: Data,
  formulas: Formulas,
): WithWarnings<{ table: Table; notices: Notice[] }> {
  return withWarnings(
    deriveColumns(toTable(data), readOptionsOf({ derive: formulas }).derive ?? []),
  );
}

/** The rows, counted from 0, of every window of time that passes a test. */
export function analyze(data: Data, request: AnalysisRequest): number[] {
  refuseUnknown(request, ANALYSIS_OPTIONS);
  return Array.from(analyzeTable(toTable(data), request));
}
