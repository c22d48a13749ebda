// What a model's file says of its training. It has no time and no path, so training again on the
// same rows gives the same file.
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Column, Table } from "../../data";
import type { Metrics } from "../evaluation/metrics";
import type { TrainResult } from "../training/trainTable";
import type { Model, RecordedRows, TrainingRecord } from "./model";

interface Trained {
  rows: Pick<TrainingRecord, "data" | "test">;
  settings: object;
  continued: boolean;
}

/** Mostly the work of the host's own threads, so it can go on beside a training. */
export async function recordRows(
  table: Table,
  test: Table | undefined,
  isSample: boolean,
): Promise<Trained["rows"]> {
  return {
    data: { ...(await describeRows(table)), ...(isSample && { isSample }) },
    ...(test && { test: await describeRows(test) }),
  };
}

export function recordOf(
  { rows, settings, continued }: Trained,
  result: TrainResult,
): TrainingRecord {
  const named = result.model.output.task === "multilabel" ? "labels" : "targets";
  return {
    ...rows,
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

/** Each digest that is under way holds a copy of its column. */
const CELLS_AT_ONCE = 5_000_000;

async function describeRows({ rowCount, columns }: Table): Promise<RecordedRows> {
  const parts: unknown[] = [];
  const step = Math.ceil(CELLS_AT_ONCE / rowCount);
  for (let first = 0; first < columns.length; first += step) {
    const some = columns.slice(first, first + step).map(async (column) => {
      const { words, numbers } = canonical(column);
      return [column.name, words, await sha256(numbers)];
    });
    for (const part of await Promise.all(some)) parts.push(part);
  }
  return { rows: rowCount, sha256: await sha256(new TextEncoder().encode(JSON.stringify(parts))) };
}

/** Words are numbered as they appear, and every NaN has the same bits. */
function canonical(column: Column): { words?: string[]; numbers: BufferSource } {
  if (column.type !== "text") {
    const { values } = column;
    if (values.buffer instanceof ArrayBuffer && !values.includes(NaN))
      return { numbers: values as Float64Array<ArrayBuffer> };
    const numbers = new Float64Array(values);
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
  return bytesToHex(new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)));
}
