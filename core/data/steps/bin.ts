import { ReckonError } from "../../base";
import type { Column, TextColumn } from "../table";
import { sortOf } from "./carry";
import { namesAfter } from "./catalog";
import type { Database } from "./engine";
import { numberLiteral, textLiteral } from "./sqlText";
import { abridged, named, numbersIn, type Outcome, type Stage } from "./stage";
import type { BinStep } from "./stepSchema";

export async function bin(step: BinStep, { own, engine }: Stage): Promise<Outcome> {
  if (sortOf(own.column(step.column)) !== "number") {
    throw new ReckonError(`"${step.column}" holds no numbers, so it cannot be cut into bands.`);
  }
  const value = own.sql(step.column);
  const choosing = (edges: number[], results: (string | number)[]): string =>
    [
      "CASE",
      ...edges.map((edge, at) => `  WHEN ${value} < ${numberLiteral(edge)} THEN ${results[at]}`),
      `  WHEN ${value} IS NOT NULL THEN ${results.at(-1)}`,
      "END",
    ].join("\n");

  return engine(new Map([["a", own.loading([step.column])]]), async (database) => {
    const edges = [...new Set(step.edges ?? (await cut(database, value, step)))];
    if (edges.length === 0) {
      throw new ReckonError(`There is nowhere to cut "${step.column}".`, {
        hint: "Give the values at which bands start.",
      });
    }
    edges.sort((a, b) => a - b);
    const dictionary = [
      `under ${edges[0]}`,
      ...edges.map((edge, at) =>
        at + 1 < edges.length ? `${edge} to under ${edges[at + 1]}` : `${edge} and over`,
      ),
    ];
    const { table } = await database.select(
      `SELECT coalesce(${choosing(edges, [...dictionary.keys()])}, -1) FROM a`,
    );
    const names = namesAfter(step, own.names);
    const band: TextColumn = {
      name: names.at(-1)!,
      type: "text",
      kind: "categorical",
      role: "input",
      declared: true,
      codes: new Int32Array(numbersIn(table)),
      dictionary,
    };
    const shown = named(
      [...own.names.map((name) => own.sql(name)), choosing(edges, dictionary.map(textLiteral))],
      names,
    );
    return {
      table: { rowCount: table.rowCount, columns: [...own.table.columns, band] },
      sql: `SELECT ${abridged(shown, own, "*").join(", ")}\nFROM ${own.relation}`,
      settled: { kind: "bin", column: step.column, ...(step.name && { name: step.name }), edges },
    };
  });
}

const BAND = /^(?:under -?\d\S*|(-?\d\S*) (?:to under -?\d\S*|and over))$/;

/** The values of a column of bands from low to high, which is not their order as texts. */
export function bandsOf(column: Column): string[] | undefined {
  if (column.type !== "text" || column.dictionary.length === 0) return undefined;
  if (!column.dictionary.every((word) => BAND.test(word))) return undefined;
  const startOf = (band: string): number => Number(BAND.exec(band)![1] ?? -Infinity);
  return column.dictionary.toSorted().sort((a, b) => startOf(a) - startOf(b) || 0);
}

/** Edges with the fewest digits that move each by at most a hundredth of the bands beside it. */
async function cut(
  database: Database,
  value: string,
  { bands = 4, equal = "counts" }: BinStep,
): Promise<number[]> {
  const shares = Array.from({ length: bands + 1 }, (_, at) => at / bands);
  const list = `[${shares.join(", ")}]::DOUBLE[]`;
  const { table } = await database.select(
    equal === "counts"
      ? `SELECT unnest(quantile_cont(${value}::DOUBLE, ${list})) FROM a`
      : `SELECT min(${value}) + (max(${value}) - min(${value})) * unnest(${list}) FROM a`,
  );
  const marks = [...numbersIn(table)];
  const inner = new Set(marks.slice(1, -1).filter((mark) => mark > marks[0]));
  return [...inner].map((edge) => {
    const room = Math.min(...marks.map((mark) => Math.abs(mark - edge) || Infinity));
    for (let digits = 1; ; digits++) {
      const short = Number(edge.toPrecision(digits));
      if (Math.abs(short - edge) <= room / 100) return short;
    }
  });
}
