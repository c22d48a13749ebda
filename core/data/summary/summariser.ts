import type { Part } from "../read/convert";
import type { Sink } from "../read/scan";
import { Moments } from "../series/moments";
import type { ColumnInfo, ColumnKind, ColumnRole, ColumnType } from "../table";
import { formatDate, hasTimeOfDay } from "../values/dates";
import { fingerprint } from "../values/words";
import { DistinctCounter } from "./distinctCounter";

/** Text has no statistics. Those of dates are ISO 8601, and their deviation is in seconds. */
export interface ColumnSummary {
  name: string;
  type: ColumnType;
  kind: ColumnKind;
  role: ColumnRole;
  missing: number;
  distinct: number;
  min: number | string | null;
  max: number | string | null;
  mean: number | string | null;
  std: number | null;
}

export interface SummarisedColumn {
  field: number;
  info: ColumnInfo;
}

export interface Summaries {
  columns: ColumnSummary[];
  /** The columns whose number of distinct values is an estimate. */
  estimated: string[];
}

/** A summariser, which may be on another thread. */
export interface SummarySink extends Sink {
  finish(columns: readonly SummarisedColumn[]): Summaries | Promise<Summaries>;
}

/** Past this many values held for counting distinct ones (8 bytes each), a sample is kept. */
const MOST_HELD = 40_000_000;
/** Repeats are first removed at this many. */
const FIRST_WEEDING = 12_000_000;

/** All that statistics need of a part. Of text, that is the fingerprints of its new words. */
export interface Digest {
  values: Float64Array;
  /** How many rows have text. */
  texts?: number;
}

export function digestOf(part: Part): Digest {
  if (part instanceof Float64Array) return { values: part };
  const { codes, sifted } = part;
  if (sifted) return { values: sifted.takeNews(), texts: sifted.filled };
  const values = new Float64Array(part.dictionary.length).fill(NaN);
  let texts = 0;
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code < 0) continue;
    texts++;
    if (Number.isNaN(values[code])) values[code] = fingerprint(part.dictionary[code]);
  }
  return { values, texts };
}

class Tally {
  readonly moments = new Moments();
  readonly distinct = new DistinctCounter();
  known = 0;
  hasTime = false;

  add({ values, texts }: Digest): void {
    this.distinct.addAll(values);
    this.known = texts === undefined ? this.moments.addAll(values).count : this.known + texts;
    this.hasTime ||= texts === undefined && hasTimeOfDay(values);
  }
}

/** The statistics of each column, gathered block by block in bounded memory. */
export class Summariser implements SummarySink {
  private readonly tallies: Tally[] = [];
  private rowCount = 0;
  private unseen = 0;
  private nextWeeding: number;

  constructor(private readonly mostHeld = MOST_HELD) {
    this.nextWeeding = Math.min(FIRST_WEEDING, mostHeld);
  }

  add(parts: Part[], { length }: { length: number }, fields?: number[]): void {
    this.addDigests(parts.map(digestOf), length, fields);
  }

  addDigests(digests: Digest[], length: number, fields?: number[]): void {
    digests.forEach((digest, at) => (this.tallies[fields?.[at] ?? at] ??= new Tally()).add(digest));
    this.rowCount += length;
    // Among many columns, a look at them all would cost more than a block that fills few.
    if ((this.unseen += digests.length) < this.tallies.length) return;
    this.unseen = 0;
    if (this.held() < this.nextWeeding) return;
    for (const { distinct } of this.tallies) distinct.weed();
    if (this.held() > this.mostHeld) for (const { distinct } of this.tallies) distinct.thin();
    this.nextWeeding = Math.max(
      this.nextWeeding,
      Math.min(2 * this.held(), this.held() + this.mostHeld / 2),
    );
  }

  finish(columns: readonly SummarisedColumn[]): Summaries {
    const isEstimate = ({ field }: SummarisedColumn): boolean =>
      this.tallies[field]?.distinct.isEstimate;
    return {
      columns: columns.map(({ field, info }) => this.summary(field, info)),
      estimated: columns.filter(isEstimate).map(({ info }) => info.name),
    };
  }

  summary(field: number, { name, type, kind, role, zoned }: ColumnInfo): ColumnSummary {
    const { moments, distinct, known, hasTime } = this.tallies[field] ?? new Tally();
    const show = (value: number): number | string | null => {
      if (!Number.isFinite(value)) return null;
      return type === "date" ? formatDate(Math.round(value), hasTime, zoned) : value;
    };
    const std = Math.sqrt(moments.variance) / (type === "date" ? 1000 : 1);
    const counts = { missing: this.rowCount - known, distinct: Math.min(known, distinct.count()) };
    const range = { min: show(moments.min), max: show(moments.max), mean: show(moments.mean) };
    return { name, type, kind, role, ...counts, ...range, std: Number.isFinite(std) ? std : null };
  }

  private held(): number {
    return this.tallies.reduce((sum, { distinct }) => sum + distinct.held, 0);
  }
}
