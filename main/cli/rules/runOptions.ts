import { type Command, InvalidArgumentError, Option } from "commander";
import {
  countTo,
  describeRemedies,
  type Notice,
  parseExactJson,
  toNotice,
  tryParseJson,
} from "../../../core/base";
import type { DataSet, Formulas, ReadOptions, Table } from "../../../core/data";
import { checkRow, emptyColumn, selectRows, withChoice } from "../../../core/data";
import type { ReadyModel } from "../../../core/learning";
import type { Field, Ruleset, RunNotice } from "../../../core/rules";
import { columnOptionsFor, readClock, typedInputs } from "../../../core/rules";
import { readRules, type RulesSetup, type RunRequest } from "../../../core/usecases";
import { loadPlugins } from "../../files/loadPlugins";
import { readRulesFile } from "../../files/readRulesFile";
import { readText } from "../../files/readText";
import { repeated, repeatedPair, wholeNumberFrom } from "../arguments";
import { addDataOptions, type DataFlags, toReadOptions, withReadProgress } from "../dataOptions";
import { tuneForReading } from "../tuning";

type Pairs = [name: string, value: string][];

export interface SetupFlags extends DataFlags {
  model?: Pairs;
  table?: Pairs;
  plugin?: string[];
}

export interface RunFlags
  extends SetupFlags, Pick<RunRequest, "time" | "fresh" | "seed" | "maxSteps"> {
  set?: Pairs;
  facts?: Pairs;
  data?: string;
  dump?: string[];
  now?: string;
}

/** The flags of every command that runs a ruleset. */
export function addRunOptions(command: Command): Command {
  const pair = (flags: string, help: string): Option =>
    new Option(flags, `${help}; may repeat`).argParser(repeatedPair);
  const options = [
    pair("--set <name=value>", "an input, read as its type (null is unknown)"),
    pair("--facts <class=data>", "one fact for each row, fields by column name"),
    new Option("--data <data>", "one cycle for each row, inputs by column name"),
    pair("--model <name=model>", 'the model that `new Model("NAME")` means'),
    pair("--table <name=data>", 'the table that `new Table("NAME")` means'),
    new Option("--dump <class>", "list the facts of a class; may repeat").argParser(repeated),
    new Option("--now <iso>", "the clock, such as 2024-03-01T09:30").argParser(time),
    new Option("--time <col>", "make the clock follow a column of --data").conflicts("now"),
    new Option("--fresh", "start each row from the state after init and the facts"),
    new Option("--seed <n>", "for random numbers (default: 1)").argParser(
      wholeNumberFrom(Number.MIN_SAFE_INTEGER),
    ),
    new Option("--max-steps <n>", "the limit for one cycle (default: 10 million)").argParser(
      wholeNumberFrom(1),
    ),
    new Option("--plugin <file.mjs>", "load functions and engines; may repeat").argParser(repeated),
  ];
  for (const option of options) command.addOption(option.helpGroup("Running:"));
  return addDataOptions(command);
}

function time(text: string): string {
  try {
    readClock(text);
    return text;
  } catch (error) {
    throw new InvalidArgumentError(describeRemedies(toNotice(error).remedies));
  }
}

interface LoadedRun {
  request: RunRequest & { rows?: Table };
  ruleset: Ruleset;
  cases?: Table | unknown[];
  /** From reading the data files. */
  notices: Notice[];
}

/** The files that the flags name, but for `--data`. */
export function filesNamed({ model, table, facts, plugin = [] }: RunFlags): string[] {
  const pairs = [model, table, facts].flatMap((named) => named ?? []);
  return [...pairs.map(([, file]) => file), ...plugin];
}

const HUGE_SOURCE = 1_000_000;

/** Reads a ruleset with the models, tables and plug-ins that the flags name. */
export async function loadSetup(
  file: string,
  flags: SetupFlags,
  notices: Notice[],
): Promise<RulesSetup> {
  const source = await readRulesFile(file, notices);
  if (source.length > HUGE_SOURCE) await tuneForReading();
  const models = new Map<string, ReadyModel>();
  for (const [name, path] of flags.model ?? []) {
    const { readReadyModel } = await import("../../files/readModel");
    models.set(name, await readReadyModel(path));
  }
  const tables = new Map<string, Table>();
  for (const [name, path] of flags.table ?? []) {
    tables.set(name, await readFor([], path, flags, notices));
  }
  return { source, file, models, tables, plugins: await loadPlugins(flags.plugin ?? []) };
}

/** Reads a ruleset and every file that the flags name. `warnings` is as for `readRules`. */
export async function loadRun(
  file: string,
  flags: RunFlags,
  casesFile?: string,
  warnings?: RunNotice[],
  readRows = readFor,
): Promise<LoadedRun> {
  const notices: Notice[] = [];
  const setup = await loadSetup(file, flags, notices);
  const ruleset = readRules(setup, warnings);
  const facts: [string, Table][] = [];
  for (const [name, path] of flags.facts ?? []) {
    const fields = ruleset.classes.find((type) => type.name === name)?.fields ?? [];
    facts.push([name, await readFor(fields, path, flags, notices)]);
  }
  const inputs = ruleset.inputs.map((input) => ruleset.variables[input]);
  const rows = flags.data ? await readRows(inputs, flags.data, flags, notices) : undefined;
  const { dump, now, time, fresh, seed, maxSteps } = flags;
  const set = flags.set && typedInputs(flags.set, ruleset);
  const request = { ...setup, set, facts, rows, dump, now, time, fresh, seed, maxSteps };
  const cases =
    casesFile === undefined ? undefined : await readCases(casesFile, ruleset, flags, notices);
  const loaded = { request, ruleset, cases, notices };
  return flags.derive ? withFormulas(loaded, flags.derive) : loaded;
}

/** As `loadRun`, but the rows of `--data` stay in their file: the request has only their columns. */
export async function loadRunInBlocks(
  file: string,
  flags: RunFlags,
  warnings?: RunNotice[],
): Promise<LoadedRun & { data?: DataSet }> {
  let data: DataSet | undefined;
  const loaded = await loadRun(
    file,
    flags,
    undefined,
    warnings,
    async (slots, path, _, notices) => {
      const { openDataSet } = await import("../../files/readTable");
      data = await withReadProgress((shown) => openDataSet(path, optionsFor(slots, flags), shown));
      notices.push(...data.notices);
      const source = { file: data.file, rows: [], lines: [] };
      return { rowCount: 0, columns: data.columns.map(emptyColumn), source };
    },
  );
  const derived = loaded.request.rows?.columns.slice(data?.columns.length) ?? [];
  if (!data || derived.length === 0) return { ...loaded, data };
  const { deriveInBlocks } = await import("../../../core/usecases/deriveColumns");
  const { namedFormulas } = await import("../../../core/rules/language/formulas/addColumns");
  const own = namedFormulas(flags.derive!).filter(([name]) =>
    derived.some((each) => each.name === name),
  );
  data = await deriveInBlocks({ ...data, notices: [] }, Object.fromEntries(own));
  return { ...loaded, data, notices: [...loaded.notices, ...data.notices] };
}

/** The rows of `--data` as far as `--row`. */
export function upTo(table: Table, last: number): Table {
  checkRow(last, table.rowCount, table.source?.file);
  return { ...selectRows(table, countTo(last + 1)), source: table.source };
}

/** One --derive serves several files, not all of which have its columns. */
async function withFormulas(loaded: LoadedRun, formulas: Formulas): Promise<LoadedRun> {
  const { deriveAmong } = await import("../../../core/usecases/deriveColumns");
  const { request, cases } = loaded;
  const named = [...(request.facts ?? []), ...(request.tables ?? [])];
  const given = [request.rows, cases, ...named.map(([, table]) => table)].filter(
    (each): each is Table => each !== undefined && !Array.isArray(each),
  );
  const { tables, notices } = deriveAmong(given, formulas);
  const derived = <Given>(each: Given): Given =>
    (tables[given.indexOf(each as Table)] as Given) ?? each;
  return {
    ...loaded,
    request: {
      ...request,
      rows: derived(request.rows),
      facts: request.facts?.map(([name, table]) => [name, derived(table)]),
      tables: new Map([...(request.tables ?? [])].map(([name, table]) => [name, derived(table)])),
    },
    cases: derived(cases),
    notices: [...loaded.notices, ...notices],
  };
}

/** Test cases, from a table or a list in JSON. */
async function readCases(
  path: string,
  ruleset: Ruleset,
  flags: DataFlags,
  notices: Notice[],
): Promise<Table | unknown[]> {
  // What is not JSON is left to the table reader, which says where the fault is.
  const json = /\.json$/i.test(path)
    ? tryParseJson(await readText(path), parseExactJson)
    : undefined;
  const { isCaseList } = await import("../../../core/rules/debug/testing/cases");
  if (isCaseList(json)) return json;
  const columns = [...ruleset.inputs, ...ruleset.outputs].map((index) => ruleset.variables[index]);
  return readFor(columns, path, flags, notices);
}

/** Reads each column as the type of the variable or field of its name. */
function optionsFor(slots: readonly Field[], flags: DataFlags): ReadOptions {
  const usual = { columns: slots.map(columnOptionsFor) };
  const chosen = toReadOptions({ ...flags, derive: undefined });
  // One --type serves several files, not all of which have the column.
  chosen.columns = chosen.columns?.map((column) => ({ ...column, optional: true }));
  return withChoice(usual, chosen);
}

async function readFor(
  slots: readonly Field[],
  path: string,
  flags: DataFlags,
  notices: Notice[],
): Promise<Table> {
  const { readTable } = await import("../../files/readTable");
  const read = await withReadProgress((shown) => readTable(path, optionsFor(slots, flags), shown));
  notices.push(...read.notices);
  return read.table;
}
