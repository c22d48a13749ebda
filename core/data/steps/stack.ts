// Steps that put values under one another: append, and unpivot. They compare nothing, so the
// columns are copied here instead of going to the engine and back.
import { notice, ReckonError } from "../../base";
import { codeIn, infoOf } from "../columns";
import { tidyNumbers } from "../explore/cellEdits";
import type { Column, NumericColumn, TextColumn } from "../table";
import { quoted } from "../values/words";
import { sortOf, withoutFormula, withValidFormulas } from "./carry";
import { namesAfter, partnersOf, without } from "./catalog";
import { selectList, textLiteral } from "./sqlText";
import { checkSize, named, type Outcome, refuseRepeats, type Stage } from "./stage";
import type { AppendStep, UnpivotStep } from "./stepSchema";

const isBlank = (column: Column): boolean =>
  column.type === "text"
    ? column.codes.every((code) => code < 0)
    : column.values.every(Number.isNaN);

/** The parts that give values. One without any fits every type; others must agree. */
function agreeing(parts: (Column | undefined)[]): (Column | undefined)[] {
  const given = parts.filter((part) => part !== undefined);
  const lead = given.find((part) => !isBlank(part)) ?? given[0];
  return parts.map((part) => {
    if (!part || sortOf(part) === sortOf(lead)) return part;
    if (isBlank(part)) return undefined;
    throw new ReckonError(
      `"${lead.name}" is of type ${sortOf(lead)} and "${part.name}" of type ${sortOf(part)}, so they cannot share a column.`,
      { hint: "Change the type of one first." },
    );
  });
}

/** One column of `parts`, described as the first. An absent part gives missing values. */
function stack(name: string, parts: (Column | undefined)[], lengths: number[]): Column {
  const given = parts.filter((part) => part !== undefined);
  const info = { ...infoOf(given[0]), name };
  let length = 0;
  const starts = lengths.map((each) => (length += each) - each);
  if (info.type !== "text") {
    const values = new Float64Array(length).fill(NaN);
    parts.forEach((part, at) => part && values.set((part as NumericColumn).values, starts[at]));
    const zoned = given.some((part) => part.zoned);
    const column = { ...info, ...(zoned && { zoned }), type: info.type, values };
    return info.type === "integer" ? tidyNumbers(column) : column;
  }
  const known = new Map<string, number>();
  const codes = new Int32Array(length).fill(-1);
  (parts as (TextColumn | undefined)[]).forEach((part, at) => {
    if (!part) return;
    const recoded = Int32Array.from(part.dictionary, (word) => codeIn(known, word));
    const [from, start] = [part.codes, starts[at]];
    for (let row = 0; row < from.length; row++)
      if (from[row] >= 0) codes[start + row] = recoded[from[row]];
  });
  return { ...info, type: "text", codes, dictionary: [...known.keys()] };
}

const formulaOf = (column?: Column): string | undefined =>
  JSON.stringify(column?.preparation?.derived?.formula);

export function append(step: AppendStep, { own, other }: Stage): Outcome {
  const names = namesAfter(step, own.names, other.names);
  const partners = partnersOf(own.names, other.names, step.pairs);
  const extra = without(other.names, partners);
  const lengths = [own.table.rowCount, other.table.rowCount];
  const rowCount = lengths[0] + lengths[1];
  checkSize(rowCount, names.length, "Filter the tables first.");
  const pairs = [...partners, ...extra].map((partner, at) =>
    agreeing([own.table.columns.at(at), partner === undefined ? undefined : other.column(partner)]),
  );
  const columns = pairs.map((parts, at) => {
    const column = stack(names[at], parts, lengths);
    return formulaOf(parts[0]) === formulaOf(parts[1]) ? column : withoutFormula(column);
  });
  const selects = [own, other].map((side, at) => {
    const items = pairs.map((parts) => (parts[at] ? side.sql(parts[at].name) : "NULL"));
    return `${selectList(named(items, names))}\nFROM ${side.relation}`;
  });
  const lone = [...own.names.filter((_, at) => partners[at] === undefined), ...extra];
  const some = lone.slice(0, 5).map(quoted).join(", ") + (lone.length > 5 ? " and more" : "");
  const message = `Only one of the tables has ${some}, so the other's rows have missing values there.`;
  return {
    table: { rowCount, columns: withValidFormulas(columns) },
    sql: selects.join("\nUNION ALL\n"),
    notices: lone.length > 0 ? [notice("unpaired-columns", message)] : [],
  };
}

/** All the rows for the first column, then all for the second. Missing values get a row too. */
export function unpivot(step: UnpivotStep, { own }: Stage): Outcome {
  if (step.columns.length === 0) throw new ReckonError("Choose the columns to turn into rows.");
  refuseRepeats(step.columns);
  const parts = agreeing(step.columns.map((name) => own.column(name)));
  const names = namesAfter(step, own.names);
  const kept = names.slice(0, -2);
  const height = own.table.rowCount;
  const lengths = parts.map(() => height);
  const rowCount = height * parts.length;
  checkSize(rowCount, names.length, "Choose fewer columns, or filter the rows first.");
  const codes = new Int32Array(rowCount);
  parts.forEach((_, at) => codes.fill(at, at * height, (at + 1) * height));
  const repeated = kept.map((name) =>
    stack(name, new Array<Column>(parts.length).fill(own.column(name)), lengths),
  );
  const columns: Column[] = [
    ...withValidFormulas(repeated),
    {
      name: names.at(-2)!,
      type: "text",
      kind: "categorical",
      role: "input",
      codes,
      dictionary: step.columns,
    },
    { ...withoutFormula(stack(names.at(-1)!, parts, lengths)), role: "input" },
  ];
  const selects = step.columns.map((name, at) => {
    const items = [...kept.map((each) => own.sql(each)), textLiteral(name)];
    return `${selectList(named([...items, parts[at] ? own.sql(name) : "NULL"], names))}\nFROM ${own.relation}`;
  });
  return { table: { rowCount, columns }, sql: selects.join("\nUNION ALL\n") };
}
