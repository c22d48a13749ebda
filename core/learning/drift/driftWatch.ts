// Exports embed this file.
import type { Notice } from "../../base";
import type { ModelInput } from "../model/model";
import type { Watch } from "../predict/predictor";
import { type Finding, findDrift } from "./findings";
import { Gauge, type Tally } from "./gauge";
import { driftNotice, moreDriftNotice } from "./wording";

/** A long run is also judged in stretches of at least so many rows, so that a late change shows. */
const STRETCHES = [50, 1000];
/** Each of the few dozen ways in which inputs are tested may be wrong for one batch in so many. */
const ODDS = 100_000;
const MOST_NOTICES = 8;

interface Drift {
  gauge: Gauge;
  tally: Tally;
  finding: Finding;
  isLatest: boolean;
}

/** Tells of each input that leaves its training distribution, once. Its memory does not grow. */
export class DriftWatch implements Watch {
  private readonly gauges: Gauge[];
  private readonly stretches;
  private readonly told = new Set<Gauge>();
  private rows = 0;
  private judged = 0;

  constructor(inputs: readonly ModelInput[]) {
    this.gauges = inputs.map((input) => new Gauge(input));
    this.stretches = STRETCHES.map((least) => ({ least, start: 0, marks: [] as Tally[] }));
  }

  add(values: Float64Array): void {
    this.rows++;
    for (let at = 0; at < values.length; at++) this.gauges[at].add(values[at]);
  }

  addColumns(columns: readonly Float64Array[]): void {
    this.rows += columns[0].length;
    this.gauges.forEach((gauge, at) => {
      const values = columns[at];
      for (let row = 0; row < values.length; row++) gauge.add(values[row]);
    });
  }

  alarms(): Notice[] {
    if (this.judged === this.rows) return [];
    this.judged = this.rows;
    const drifts = this.find(true);
    const notices = this.word(drifts);
    for (const { gauge } of drifts) this.told.add(gauge);
    for (const stretch of this.stretches) {
      if (this.rows - stretch.start < stretch.least) continue;
      stretch.start = this.rows;
      stretch.marks = this.gauges.map((gauge) => gauge.mark());
    }
    return notices;
  }

  notices(): Notice[] {
    return this.word(this.find(false));
  }

  private find(isLive: boolean): Drift[] {
    const doubt = Math.log(ODDS * this.gauges.length);
    // Each look at a live run is one more chance to be wrong.
    const live = { doubt: doubt + Math.log(1 + this.rows), isLive: true };
    return this.gauges.flatMap((gauge, at) => {
      if (this.told.has(gauge)) return [];
      for (const { start, marks } of this.stretches) {
        const tally = start > 0 && gauge.since(marks[at]);
        const finding = tally && findDrift(gauge, tally, live);
        if (finding) return { gauge, tally, finding, isLatest: true };
      }
      const finding = findDrift(gauge, gauge, isLive ? live : { doubt, isLive });
      return finding ? { gauge, tally: gauge, finding, isLatest: false } : [];
    });
  }

  private word(drifts: Drift[]): Notice[] {
    if (this.told.size > MOST_NOTICES) return [];
    const worst = drifts.sort((a, b) => b.finding.size - a.finding.size);
    const room = MOST_NOTICES - this.told.size;
    const rest = worst.slice(room).map(({ gauge }) => gauge.input.name);
    return worst
      .slice(0, room)
      .map(({ gauge, tally, finding, isLatest }) => driftNotice(gauge, tally, finding, isLatest))
      .concat(rest.length > 0 ? moreDriftNotice(rest) : []);
  }
}
