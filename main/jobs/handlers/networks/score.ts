// Scores a table of the project as `reckon predict` scores its file. The table was read without
// the model in mind, which may have made 1.10 the number 1.1, or 03/04 the third of April.
import { isDeepStrictEqual } from "node:util";
import { notice, type Notice, ReckonError } from "../../../../core/base";
import type {
  BlockSource,
  Column,
  ColumnInfo,
  NumericColumn,
  Origin,
  ReadOptions,
  Table,
} from "../../../../core/data";
import { blocksOf, cellsOf, findColumn, rawColumnsOf } from "../../../../core/data";
import type { Model, Upbringing } from "../../../../core/learning";
import { columnOf, optionsForModel, withColumnsRenamed } from "../../../../core/learning";
import { predictOutOfFold, replayChoices } from "../../../../core/usecases";
import { readTable } from "../../../files/readTable";
import { modelFor, type StoredModel } from "../../../store/models";
import { renamed, renamesBetween } from "../../../store/renamesSchema";
import { addColumns, openTable } from "../../../store/tableBlocks";
import { packTable } from "../../../store/tables";
import { withThreads } from "../../../threads/trainingThreads";
import { originOf } from "../data/openTables";
import { namesOf, renamesAmong } from "../data/reloading";
import { routeFor } from "../steps/rawRows";
import { type Context, type NetworkHandlers, openData, openModel } from "./openModels";

export const score: NetworkHandlers["networks.score"] = async (input, context) => {
  const given = await openTable(context.store, input.table);
  const trained = await openModel(context, input.model);
  const route = await routeFor(
    context,
    input.model,
    modelFor(trained.model, given.empty),
    namesOf(given.empty),
  );
  // Only steps, and a second reading of its file, need the table whole.
  const whole = (): Promise<Table> => openData(context, input.table);
  const followed = await route?.follow(await whole());
  const stored = followed?.table ?? given.empty;
  const model = modelFor(trained.model, stored);
  const doubtful = await readDifferently(model, stored, followed?.table ?? given.as(stored));
  const origin = originOf(stored);
  const file = doubtful.length > 0 && origin?.edited === false ? origin : undefined;
  if (file && input.file === undefined) return { needsFile: file.path, notices: [] };

  const reread =
    file && input.file
      ? await readAgain(input.file, file, model, followed?.table ?? (await whole()))
      : undefined;
  const held = reread ?? followed?.table;
  const { rowCount, columns } = held ?? given;
  const data = held
    ? toDerive(model, { rowCount, columns: held.columns })
    : given.as(toDerive(model, stored));
  const recall = async (): Promise<Upbringing | undefined> =>
    input.outOfFold === false ? undefined : upbringingOf(trained, context);
  const { added, notices } = await withThreads(undefined, async (threads) => {
    const scoring = predictOutOfFold(model, data, recall, {
      reasons: input.reasons,
      positive: input.positive,
      threads,
      onProgress: (done) => context.progress(done / rowCount),
      onFold: context.progress,
    });
    const added = await addColumns(context.store, scoring.tables(), columns.length);
    return { added, notices: scoring.notices() };
  });
  const note = notices.some(({ code }) => code === "out-of-fold")
    ? "Scoring, out of fold"
    : "Scoring";
  // So that the project's folder can say how to score again.
  const scored = { reasons: input.reasons, positive: input.positive, outOfFold: input.outOfFold };
  const result = { rowCount, columns: [...columns, ...added], scored };
  const content = {
    ...(await packTable(context.store, result, note)),
    sources: [
      { role: "model", version: input.model },
      { role: "rows", version: input.table },
    ],
  };
  return {
    item: await context.store.createItem("table", input.name, content),
    notices: [
      ...(followed?.notices ?? []),
      ...(reread ? [] : doubtful.map(takenAsShown)),
      ...notices,
    ],
  };
};

/** Nothing if the run cannot be repeated, or its table is gone. */
export async function upbringingOf(
  { model, run, evaluation }: StoredModel,
  context: Context,
): Promise<Upbringing | undefined> {
  if (!run || run.continued || run.edited) return undefined;
  const { data, settings, report } = run;
  const isWhole = report.judgedOn === "folds" && evaluation?.rows.length === report.trainingRows;
  const table = await openData(context, data.version, "learnt").catch((error: unknown) => {
    if (!(error instanceof ReckonError)) throw error;
  });
  return table ? { model, table, settings, folds: isWhole ? evaluation : undefined } : undefined;
}

const takenAsShown = (name: string): Notice =>
  notice(
    "read-differently",
    `"${name}" was not read as the model's training rows were, and is scored as the table shows it.`,
    { remedies: [{ text: "Check its values, or score the file itself." }] },
  );

/** The model's columns in which the table's reading may have given other values than the model's. */
async function readDifferently(
  model: Model,
  table: Table,
  rows: Table | BlockSource,
): Promise<string[]> {
  const columns = new Map(table.columns.map((column) => [column.name, column]));
  const differs = async ({ name, type, preparation }: ColumnInfo): Promise<boolean> => {
    const found = columns.get(name);
    if (!found || found.type === "text") return false;
    if (type === "text") return true;
    const own = found.preparation;
    // Any other value would have settled how its column is read, for the model too.
    async function fitsBoth(fits: (value: number) => boolean): Promise<boolean> {
      for await (const block of blocksOf(rows, { only: [name] })) {
        const { values } = findColumn(block, name) as NumericColumn;
        if (!values.every((value) => Number.isNaN(value) || fits(value))) return false;
      }
      return true;
    }
    if (type === "date") {
      const isOther = (own?.dateOrder ?? "dmy") !== (preparation?.dateOrder ?? "dmy");
      return isOther && fitsBoth((time) => new Date(time).getUTCDate() <= 12);
    }
    const isOther = (own?.decimal ?? ".") !== (preparation?.decimal ?? ".");
    return (
      isOther && fitsBoth((value) => Math.abs(value) < 1e6 && Number(value.toFixed(3)) === value)
    );
  };
  const names: string[] = [];
  for (const column of rawColumnsOf(model.inputs.map(columnOf)))
    if (await differs(column)) names.push(column.name);
  return names;
}

/** Nothing if the file is gone, or no longer holds the table's rows. */
async function readAgain(
  path: string,
  { options, choices }: Origin,
  model: Model,
  stored: Table,
): Promise<Table | undefined> {
  const read = async (how: ReadOptions): Promise<Table> =>
    replayChoices((await readTable(path, how)).table, choices).table;
  const now = await read(options).catch((error: unknown) => {
    if (!(error instanceof ReckonError)) throw error;
  });
  const isSame = (column: Column, at: number): boolean =>
    isDeepStrictEqual(cellsOf(column), cellsOf(now!.columns[at]));
  if (now?.columns.length !== stored.columns.length || !stored.columns.every(isSame))
    return undefined;
  const toFile = renamesBetween(renamesAmong(choices), []);
  return read(
    optionsForModel(
      withColumnsRenamed(model, (name) => renamed(name, toFile)),
      options,
    ),
  );
}

/** A derived column stands in for the model's only if that cannot be computed. */
function toDerive(model: Model, table: Table): Table {
  const present = new Set(table.columns.map(({ name }) => name));
  const inputs = new Map(model.inputs.map((input) => [input.name, columnOf(input)]));
  const columns = table.columns.map((column) => {
    const wanted = inputs.get(column.name);
    const isComputable =
      wanted?.preparation?.derived && rawColumnsOf([wanted]).every(({ name }) => present.has(name));
    return isComputable ? { ...column, preparation: undefined } : column;
  });
  return { ...table, columns };
}
