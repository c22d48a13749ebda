// What a model's file says of its training. It has no time and no path, so training again on the
// same rows gives the same file.
import type { Column, Table } from "../../data";
import type { Metrics } from "../evaluation/metrics";
import type { TrainResult } from "../training/trainTable";
import type { Model, RecordedRows, TrainingRecord } from "./model";

interface Trained {
  table: Table;
  test?: Table;
  settings: object;
  /** The table is a sample of a larger file. */
  isSample: boolean;
  continued: boolean;
}

export async function recordOf(
  { table, test, settings, isSample, continued }: Trained,
  result: TrainResult,
): Promise<TrainingRecord> {
  const named = result.model.output.task === "multilabel" ? "labels" : "targets";
  return {
    data: { ...(await describeRows(table)), ...(isSample && { isSample }) },
    ...(test && { test: await describeRows(test) }),
    settings: chosenOf({ ...settings, [named]: result.targets }),
    ...(continued && { continued }),
    judgedOn: result.judgedOn,
    ...figuresIn(result),
  };
}

function chosenOf(settings: object): TrainingRecord["settings"] {
  const chosen = Object.entries(settings).filter(
    ([, value]) => value !== undefined && (!Array.isArray(value) || value.length > 0),
  );
  return Object.fromEntries(chosen.sort(([a], [b]) => (a < b ? -1 : 1)));
}

type Judged = { metrics: Metrics | null; baseline?: Metrics | null };

function figuresIn({ metrics, baseline }: Judged): Pick<TrainingRecord, "figures" | "baseline"> {
  const numbersOf = (all: Metrics): Record<string, number> =>
    Object.fromEntries(Object.entries(all).filter(([, value]) => Number.isFinite(value)));
  return {
    ...(metrics && { figures: numbersOf(metrics) }),
    ...(baseline && { baseline: numbersOf(baseline) }),
  };
}

/** For a model that now decides by another cut-off, or by other costs. */
export function withRedecidedRecord(model: Model, settings: object, judged: Judged): Model {
  const { training } = model;
  if (!training) return model;
  const chosen = chosenOf({ ...training.settings, ...settings });
  return { ...model, training: { ...training, settings: chosen, ...figuresIn(judged) } };
}

/** For a model whose weights were changed by hand, of which the figures say nothing. */
export function withEditedRecord<Edited extends Model>(model: Edited): Edited {
  if (!model.training) return model;
  const training = { ...model.training, edited: true };
  delete training.figures;
  return { ...model, training };
}

async function describeRows({ rowCount, columns }: Table): Promise<RecordedRows> {
  const parts: unknown[] = [];
  for (const column of columns) {
    const { words, numbers } = canonical(column);
    parts.push([column.name, words, await sha256(numbers)]);
  }
  return { rows: rowCount, sha256: await sha256(new TextEncoder().encode(JSON.stringify(parts))) };
}

/** Words are numbered as they appear, and every NaN has the same bits. */
function canonical(column: Column): { words?: string[]; numbers: BufferSource } {
  if (column.type !== "text") {
    const numbers = new Float64Array(column.values);
    const bits = new Uint32Array(numbers.buffer);
    for (let row = 0; row < numbers.length; row++)
      if (Number.isNaN(numbers[row])) bits.fill(0xffffffff, 2 * row, 2 * row + 2);
    return { numbers };
  }
  const words: string[] = [];
  const seen = new Int32Array(column.dictionary.length);
  const numbers = new Int32Array(column.codes.length);
  for (let row = 0; row < numbers.length; row++) {
    const code = column.codes[row];
    if (code >= 0) numbers[row] = seen[code] ||= words.push(column.dictionary[code]);
  }
  return { words, numbers };
}

async function sha256(bytes: BufferSource): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
