// Models, tables and time periods.
import { ReckonError, spacedName } from "../../../base";
import { formatDate, parseDate, SeriesTable } from "../../../data";
import { type Formula, type Scalar, typeOf } from "../../../formula";
import { parsePeriod, periodArguments, periodContains } from "../../language/builtins/timePeriod";
import type { Expression } from "../../language/checked";
import type { BuiltinCall } from "./builtins";
import { isSimple } from "./conversions";
import type { Cycle } from "./cycle";
import type { FlatModel } from "./flat";
import { COLUMN_TYPES, constantOf, FALSE, isNull, NULL, TRUE } from "./graph";
import type { Guarded, Plain, Thing, Value } from "./values";
import { either, firstOf, isFormula } from "./values";

const textIn = (value: Plain | undefined): string | undefined => {
  const constant = value !== undefined && isFormula(value) ? constantOf(value) : undefined;
  return typeof constant === "string" ? constant : undefined;
};

/** What `work` gives, unless it refuses. */
function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ReckonError) return undefined;
    throw error;
  }
}

export function newResource(cycle: Cycle, { id }: BuiltinCall, args: Plain[]): Value | undefined {
  if (id !== "new Model" && id !== "new Table" && id !== "new TimePeriod") return undefined;
  const texts = args.map((arg) => {
    const isDate = isFormula(arg) && typeOf(arg) === "date";
    return textIn(isDate ? cycle.graph.call("dateText", arg) : arg);
  });
  const [name, second] = texts;
  if (name === undefined || texts.includes(undefined))
    return cycle.refuse(`What this ${id.slice(4)} is depends on the row.`);
  if (id === "new TimePeriod") {
    const period = unlessRefused(() => parsePeriod(...periodArguments(name, second || undefined)));
    return period ? { kind: "period", period } : cycle.fail();
  }
  const { models, tables } = cycle.options;
  const [model, table] = [models?.get(name), tables?.get(name)];
  if (id === "new Model" && model) return { kind: "model", name, model };
  if (id === "new Table" && table) return { kind: "table", table: SeriesTable.fromTable(table) };
  return cycle.refuse(`There is no ${id.slice(4).toLowerCase()} "${name}".`);
}

/** A method of anything but a list, if it has a form. */
export function callOnResource(
  cycle: Cycle,
  call: BuiltinCall,
  self: Thing,
  args: Plain[],
): Value | undefined {
  if (self.kind === "model") return askModel(cycle, call, self, args);
  if (self.kind === "table") return readTable(cycle, call, self.table, args);
  return call.id === "TimePeriod.isActive" ? isInPeriod(cycle, self) : undefined;
}

export function isInPeriod(cycle: Cycle, value: Value): Formula {
  if (isNull(value as Formula)) return FALSE;
  if (isFormula(value) || value.kind !== "period") return cycle.refuseValue(value);
  const now = clockOf(cycle);
  if (value.period.zone !== undefined) cycle.refuse("This time period has a time zone.");
  return periodContains(value.period, now) ? TRUE : FALSE;
}

function namesIn(cycle: Cycle, object: Thing): string[] {
  if (object.kind === "row") return object.table.names;
  const fields = object.kind === "struct" ? object.type.fields : [];
  return (object.kind === "this" ? cycle.ruleset.variables : fields).map(({ name }) => name);
}

/** A field by its name, if there is one. */
export function partOf(cycle: Cycle, object: Thing, name: string): Value | undefined {
  const at = namesIn(cycle, object).indexOf(name);
  if (at < 0) return undefined;
  if (object.kind === "row") return cellOf(cycle, object.table, object.rows, name);
  return cycle.read((object.kind === "struct" ? object.fields : cycle.variables)[at]);
}

function askModel(
  cycle: Cycle,
  call: BuiltinCall,
  { name, model }: Thing & { kind: "model" },
  [input, second, third]: Plain[],
): Value | undefined {
  const { graph } = cycle;
  if (isFormula(input)) return cycle.fail(graph.isKnown(input));
  const inputs: [string, Formula][] = [];
  for (const column of model.columns) {
    const value =
      partOf(cycle, input, column) ??
      partOf(cycle, input, spacedName(column, namesIn(cycle, input)) ?? column);
    if (value === undefined)
      return cycle.refuse(`The model "${name}" needs a value called "${column}".`);
    inputs.push([column, isFormula(value) ? value : cycle.refuseValue(value)]);
  }
  const blank = unlessRefused(() => model.predict(model.columns.map(() => null)));
  if (!blank) return undefined;
  const { prediction, scores } = blank;
  const mayFail = !takesAny(
    model,
    inputs.map(([, formula]) => formula),
  );
  const ask = (type: "number" | "text", score?: string): Formula => {
    const step = { model: name, ...(score !== undefined && { score }), type };
    const answer = graph.model({ ...step, inputs: Object.fromEntries(inputs) }, mayFail);
    cycle.fail(graph.isUnknown(answer));
    return answer;
  };
  const named = call.id === "Model.score" ? second : third;
  const score = textIn(named);
  if (named !== undefined && score === undefined) {
    if (!isFormula(named)) return cycle.refuseValue(named);
    const choices = Object.keys(scores).map((text) => ({
      when: graph.call("isIn", named, { text }),
      value: ask("number", text),
    }));
    cycle.fail(
      graph.not(
        graph.chain(
          "or",
          choices.map(({ when }) => when),
        ),
      ),
    );
    if (call.id === "Model.score") return firstOf(graph, choices, NULL);
  }
  if (score !== undefined && !Object.hasOwn(scores, score))
    return cycle.refuse(`The model "${name}" has no score "${score}".`);
  if (call.id === "Model.score") return ask("number", score);
  if (call.id === "Model.predict" && typeof prediction !== "object")
    return ask(typeof prediction === "number" ? "number" : "text");
  ask("number", Object.keys(scores)[0]);
  if (call.id === "Model.predict")
    return unstated(cycle, call, "A prediction of several values has no formula.");
  cycle.fail(graph.holds(graph.call("lt", second as Formula, 0)));
  return unstated(cycle, call, "A model's reasons have no formula.");
}

/** Whether the model reads every value of these types, as it does not read words in a column of numbers. */
function takesAny(model: FlatModel, inputs: readonly Formula[]): boolean {
  const samples: Record<string, unknown> = { text: "any words", flag: true, date: "2024-03-01" };
  const row = inputs.map((input) => (isNull(input) ? null : (samples[typeOf(input)] ?? 0.5)));
  return unlessRefused(() => model.predict(row)) !== undefined;
}

function readTable(
  cycle: Cycle,
  { id }: BuiltinCall,
  table: SeriesTable,
  args: Plain[],
): Value | undefined {
  const { graph } = cycle;
  if (id === "Table.rowCount") return table.rowCount;
  const isByNumber = id === "Table.get" || id === "Table.row";
  if (!isByNumber && !["Table.lookup", "Table.findRow", "Table.indexOf"].includes(id))
    return undefined;
  const key = args[isByNumber ? 0 : 1];
  const columns = args.filter((_, at) => at !== (isByNumber ? 0 : 1)).map(textIn);
  if (!isFormula(key)) return cycle.refuseValue(key);
  if (!columns.every((name) => name !== undefined))
    return cycle.refuse("This names a column during the run.");
  const lacking = columns.find((name) => !table.names.includes(name));
  if (lacking !== undefined) return cycle.refuse(`The table has no column "${lacking}".`);

  const keys = isByNumber
    ? new Map(Array.from({ length: table.rowCount }, (_, row) => [row, row]))
    : keysIn(table, columns[0], typeOf(key));
  const sought = typeOf(key) === "decimal" ? graph.call("decimalNumber", key) : key;
  const rows = [...keys].map(([each, value]) => ({
    when: isNull(key) ? FALSE : graph.call("isIn", sought, graph.constant(each, typeOf(sought))),
    value,
  }));
  const isFound = (): Formula =>
    graph.chain(
      "or",
      rows.map(({ when }) => when),
    );
  if (isByNumber) cycle.fail(graph.not(isFound()));
  if (id === "Table.indexOf") return firstOf(graph, rows, -1);
  if (id === "Table.get" || id === "Table.lookup")
    return cellOf(cycle, table, rows, columns.at(-1)!);
  return either(graph, isFound(), { kind: "row", table, rows }, NULL);
}

/** Each value of a type that a column finds, with the first row that has it. A run seeks text in a column of text. */
function keysIn(table: SeriesTable, column: string, type: string): Map<Scalar, number> {
  const keys = new Map<Scalar, number>();
  const cells = table.getColumn(column).values();
  const gather = (read: (cell: Scalar) => Scalar | false): void =>
    cells.forEach((cell, row) => {
      const key = cell !== null && read(cell);
      if (key !== false && !Number.isNaN(key) && !keys.has(key)) keys.set(key, row);
    });
  if (type === "text") gather((cell) => typeof cell === "string" && cell);
  else if (type === "flag") gather((cell) => (cell === "true" ? 1 : cell === "false" && 0));
  else if (type !== "date") gather((cell) => String(Number(cell)) === String(cell) && Number(cell));
  else {
    for (const time of ["", "T00:00:00"]) {
      gather((cell) => {
        const date = parseDate(String(cell));
        return !Number.isNaN(date) && formatDate(date) + time === cell && date;
      });
    }
  }
  return keys;
}

function cellOf(cycle: Cycle, table: SeriesTable, rows: Guarded<number>[], column: string): Value {
  const choices = rows.map(({ when, value: row }) => {
    const cell = table.getCell(row, column);
    return { when, value: typeof cell === "string" ? { text: cell } : (cell ?? NULL) };
  });
  return firstOf(cycle.graph, choices, NULL);
}

export function clockOf(cycle: Cycle): number {
  if (cycle.options.now === undefined) cycle.refuse("This reads the clock.");
  return cycle.options.now ?? 0;
}

/** A value without a formula, which is an obstacle only if it matters. */
export function unstated({ graph }: Cycle, { type }: Expression, message: string): Formula {
  const { line } = graph;
  return graph.opaque(isSimple(type.kind) ? COLUMN_TYPES[type.kind] : "number", { line, message });
}
