import { countTo } from "../../base";
import type { Table } from "../../data";
import { answeredRows, type Dataset } from "../dataset/dataset";
import { valueColumns } from "../dataset/modelData";
import { hashRows, keyAt } from "../dataset/rowHash";
import type { Overflow } from "../kinds/kind";
import type { SeenRows } from "../model/model";
import { saltOf, SeenRecorder } from "../model/seenRows";
import { sharesGroup } from "./arrangement";
import { alike } from "./judge";
import type { Plan, PlanRequest } from "./plan";

/** What a training learns from: the rows in memory, and the rest of a huge file. */
export class LearntRows {
  private readonly recorder: SeenRecorder;
  private readonly values: Float64Array[];
  readonly overflow?: Overflow;

  constructor(
    private readonly request: PlanRequest,
    private readonly plan: Plan,
  ) {
    const { dataset, training, held, arrangement } = plan;
    const { rest } = request;
    this.values = valueColumns(plan.inputs, dataset.columns);
    const telling = training.filter((row) => !arrangement.isUsual(row));
    const hashes = hashRows(this.values, telling);
    const others = [held, training.filter(arrangement.isUsual)];
    const salt = saltOf(hashes, ...others.map((rows) => hashRows(this.values, rows)));
    this.recorder = new SeenRecorder(salt, telling.length + (rest?.rowCount ?? 0));
    this.recorder.add(hashes);
    if (rest) this.overflow = { rowCount: rest.rowCount, blocks: this.reader(rest) };
  }

  get seen(): SeenRows[] {
    return this.recorder.after(this.request.from?.seen);
  }

  /** The rest, in which rows that belong with held ones have no target. */
  private reader(rest: NonNullable<PlanRequest["rest"]>): Overflow["blocks"] {
    const { plan, recorder } = this;
    const { held, arrangement } = plan;
    const convert = alike(plan);
    const usual = this.keysOf(countTo(this.values[0].length).filter(arrangement.isUsual));
    const copied = this.keysOf(held.filter((row) => !arrangement.isUsual(row)));
    const belongsToHeld = this.belongingToHeld();
    let recorded = 0;
    return async function* (): AsyncGenerator<Dataset> {
      let count = 0;
      for await (const block of rest.blocks()) {
        const dataset = convert(block);
        const rows = answeredRows(dataset);
        const hashes = hashRows(valueColumns(plan.inputs, dataset.columns), rows);
        const belongs = belongsToHeld(block);
        const isKept = rows.map((row, at) =>
          Number(!belongs(row) && !copied.has(keyAt(hashes, at))),
        );
        rows.forEach((row, at) => {
          if (!isKept[at]) dataset.truth[row * dataset.goal.names.length] = NaN;
        });
        if (++count > recorded) {
          recorded = count;
          recorder.add(
            hashes.filter((_, at) => isKept[at >> 1] && !usual.has(keyAt(hashes, at >> 1))),
          );
        }
        yield dataset;
      }
    };
  }

  private keysOf(rows: Int32Array): Set<number> {
    const hashes = hashRows(this.values, rows);
    return new Set(Array.from(rows, (_, at) => keyAt(hashes, at)));
  }

  /** Whether a row of a block is of a held group, or as late as the held rows. */
  private belongingToHeld(): (block: Table) => (row: number) => boolean {
    const { held, arrangement } = this.plan;
    const { group, time } = arrangement;
    if (group) return sharesGroup(group, held);
    if (!time) return () => () => false;
    const own = time.read(this.request.table)!;
    const start = held.reduce((least, row) => (own[row] < least ? own[row] : least), Infinity);
    return (block) => {
      const times = time.read(block);
      return (row) => !!times && times[row] >= start;
    };
  }
}
