import { countOf, notice, ReckonError } from "../../../base";
import { checkColumnCount, LIMITS, pastLimit } from "../../read/limits";
import type { ReadOptions } from "../../read/options";
import type { ReadNotice } from "../../read/result";
import type { ScanSettings } from "../../read/scan";
import { type Block, distinctNames, type Field, type Sheet } from "../../read/sheet";
import type { TextSource } from "../../read/text";
import { rawColumnOf, rowsPerBlock, type Value, type ValueRow } from "../../read/valueBlock";
import { joinAccents, quoted } from "../../values/words";
import { gridSheet } from "../grid/gridSheet";
import { type Json, type JsonItem, JsonParser } from "./parser";
import { flatten, type Rows, toValue, unwrap } from "./shapes";

/** `size` is a wish. */
type Batches = (size?: number) => AsyncIterable<JsonItem[]> | Iterable<JsonItem[]>;

export async function openJson(
  text: TextSource,
  options: ReadOptions,
  settings: ScanSettings,
): Promise<Sheet> {
  const start: JsonItem[] = [];
  for await (const batch of readItems(text)) if (start.push(...batch.slice(0, 2)) > 1) break;
  const isWrapped = start.length === 1 && !start[0].isElement;
  const { rows, left = [] } = isWrapped ? unwrap(start[0].value) : {};
  const batches: Batches = rows ? (size) => slices(rows, start[0], size) : () => readItems(text);
  const message = `Besides the rows there is ${left.slice(0, 5).map(quoted).join(", ")}, which was left out.`;
  const leftOut: ReadNotice[] = left.length > 0 ? [notice("left-out", message)] : [];
  if (!Array.isArray(rows ? rows.at(0) : start[0]?.value))
    return objectSheet(
      text,
      batches,
      rows ? { ...settings, enoughRows: Infinity } : settings,
      leftOut,
    );
  const detected = { format: "json", encoding: text.encoding } as const;
  return gridSheet(text.source.name, await readLists(batches), options, detected, leftOut);
}

function* slices(rows: Rows, whole: JsonItem, size = 1000): Generator<JsonItem[]> {
  for (let first = 0; first < rows.length; first += size) {
    const length = Math.min(size, rows.length - first);
    yield Array.from({ length }, (_, row) => ({ ...whole, value: rows.at(first + row) ?? null }));
  }
}

async function* readItems(text: TextSource): AsyncGenerator<JsonItem[]> {
  const parser = new JsonParser();
  for await (const piece of text.strings()) yield parser.push(piece);
  yield parser.push("", true);
}

/** Lists may share a line, so their numbers stand in for lines. */
async function readLists(batches: Batches): Promise<ValueRow[]> {
  const rows: ValueRow[] = [];
  let cellCount = 0;
  for await (const batch of batches()) {
    for (const { value, line } of batch) {
      if (!Array.isArray(value)) throw notRow(line, "a list");
      checkColumnCount(value.length, line);
      rows.push({
        line: Math.max(line, (rows.at(-1)?.line ?? 0) + 1),
        cells: value.map((cell) => toValue(cell) ?? undefined),
      });
      if ((cellCount += Math.max(2, value.length)) > LIMITS.gridCells) {
        throw pastLimit("gridCells", "cells in lists", "Save the rows as objects.", line);
      }
    }
  }
  return rows;
}

async function objectSheet(
  text: TextSource,
  batches: Batches,
  settings: ScanSettings,
  leftOut: ReadNotice[],
): Promise<Sheet> {
  const { fields, positions } = await surveyObjects(batches, settings, text);
  const size = rowsPerBlock(fields.length);
  const toBlock = (items: JsonItem[]): Block => {
    const columns = new Map<number, Value[]>();
    items.forEach(({ value, line }, row) =>
      visitRow(value, line, (name, cell) => {
        const at = positions.get(name);
        if (at === undefined) return;
        if (!columns.has(at)) columns.set(at, new Array<Value>(items.length));
        columns.get(at)![row] = cell;
      }),
    );
    return {
      lines: items.map(({ line }) => line),
      filled: [...columns.keys()],
      column(at, shortcut) {
        const cells = columns.get(at);
        return rawColumnOf(items.length, (row) => cells?.[row], shortcut);
      },
    };
  };
  return {
    file: text.source.name,
    fields,
    detected: () => ({ format: "json", encoding: text.encoding }),
    fractionRead: () => text.source.fractionRead(),
    async *blocks(notices) {
      notices.add(...leftOut);
      for await (const batch of batches(size)) {
        for (let first = 0; first < batch.length; first += size) {
          yield toBlock(batch.slice(first, first + size));
        }
      }
      notices.add(...text.notices());
    },
  };
}

/** Finds the names, which any row may add to. */
async function surveyObjects(
  batches: Batches,
  { enoughRows = Infinity, onProgress, skipsGaps }: ScanSettings,
  text: TextSource,
): Promise<{ fields: Field[]; positions: Map<string, number> }> {
  const positions = new Map<string, number>();
  const hasValue = new Set<string>();
  const hasNumber = new Set<string>();
  const hasDigitsOnly = new Map<string, boolean>();
  let [rows, values] = [0, 0];
  for await (const batch of batches()) {
    for (const { value, line } of batch) {
      visitRow(value, line, (name, cell) => {
        values++;
        if (!positions.has(name)) positions.set(name, positions.size);
        if (cell !== null) hasValue.add(name);
        if (typeof cell === "number") hasNumber.add(name);
        else if (cell && hasDigitsOnly.get(name) !== false)
          hasDigitsOnly.set(name, /^-?\d+$/.test(cell));
      });
      checkColumnCount(positions.size, line);
    }
    rows += batch.length;
    onProgress?.({ rows, fraction: text.source.fractionRead() });
    if (rows >= enoughRows) break;
  }
  if (!skipsGaps && rows * positions.size > Math.max(LIMITS.sparseCells, 1000 * values)) {
    const hint = `The objects have ${countOf(positions.size, "different name")}. Make such names values, as in {"name": "a", "value": 1}.`;
    throw pastLimit("sparseCells", "cells for a table that is over 99.9% empty", hint);
  }
  // A null that stands for a nested object in other rows is no column of its own.
  const parents = new Set(
    [...positions.keys()].map((name) => name.slice(0, Math.max(0, name.lastIndexOf(".")))),
  );
  const keys = [...positions.keys()].filter(
    (name) => name === "" || hasValue.has(name) || !parents.has(name),
  );
  const fields = distinctNames(keys.map((key) => joinAccents(key.trim()))).map(
    (name, at): Field => {
      // A writer that left other numbers bare put these in quotes on purpose: they are labels.
      const areLabels =
        hasNumber.size > 0 && !hasNumber.has(keys[at]) && hasDigitsOnly.get(keys[at]);
      return areLabels ? { name, type: "text" } : { name };
    },
  );
  return { fields, positions: new Map(keys.map((key, at) => [key, at])) };
}

function visitRow(row: Json, line: number, visit: (name: string, cell: Value) => void): void {
  if (!(row instanceof Map)) throw notRow(line, "an object");
  flatten(row, visit);
}

function notRow(line: number, expected: string): ReckonError {
  return new ReckonError(`A row should be ${expected} here.`, {
    line,
    hint: 'Reckon reads a list of rows such as [{"a": 1}, {"a": 2}], or one row on each line.',
  });
}
