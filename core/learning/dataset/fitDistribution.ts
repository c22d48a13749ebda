// What an input is like, from a sample of the training rows. The sample is drawn once for all columns.
import { clamp, countTo } from "../../base";
import { CELLS, cellTray, rowCountOf, type Turn, turnsOf, type Values } from "../kernels/cells";
import { middles } from "./distribution";
import { valuesAtRanks } from "./ranks";

const SAMPLE = 2048;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const MIDDLES = middles();

const fractionOf = (value: number): number => value - Math.floor(value); // `% 1` is far slower

/** One of `size` places among `length`. An even step could keep time with the hours of a day. */
function placeOf(at: number, size: number, length: number): number {
  return Math.floor(((at + fractionOf(at * GOLDEN)) * length) / size);
}

export class RowSample {
  readonly turns: Turn[];
  /** For each pair of neighbours: the two, and a distant row. */
  private readonly triples?: Turn;
  private drawn: Turn[] = [];

  constructor(readonly rows: Int32Array) {
    const size = clamp(rows.length - 1, 0, SAMPLE / 2);
    const triples = new Int32Array(3 * size);
    for (let at = 0; at < size; at++) {
      const place = placeOf(at, size, rows.length - 1);
      const other = rows[Math.floor(fractionOf(at * Math.SQRT2) * rows.length)];
      triples.set([rows[place], rows[place + 1], other], 3 * at);
    }
    this.turns = turnsOf(rows);
    [this.triples] = turnsOf(triples);
  }

  /** `quantiles` for a column, in which `present` of the rows are not missing. */
  quantiles(values: Float64Array, present: number): number[] {
    const { length } = this.rows;
    const size = Math.min(length, Math.ceil((SAMPLE * length) / (present || 1)));
    if (rowCountOf(this.drawn) !== size)
      this.drawn = turnsOf(countTo(size).map((at) => this.rows[placeOf(at, size, length)]));
    const cells = cellTray().presentAt(values, this.drawn);
    const ranks = MIDDLES.map((share) => Math.floor(share * cells.length));
    return valuesAtRanks(cells, ranks).map((value) => value || 0);
  }

  /** `persistence` for a column: how much nearer neighbours are than distant rows. */
  persistence(values: Values, isCategory: boolean): number {
    const { triples } = this;
    if (!triples) return 0;
    const tray = cellTray();
    tray.take(values, triples);
    const [near, far] = [1, 2].map((step) =>
      tray.kernels.addSteps(CELLS, triples.rows.length, step, +isCategory),
    );
    return Number(clamp(1 - near / far || 0, 0, 1).toFixed(4));
  }
}
