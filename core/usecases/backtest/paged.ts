import { LongDecimal, longDigits } from "../../base";

/** Puts plain data away, out of memory if it can, and gives a function that fetches a copy. */
export type Shelf = <Data>(data: Data) => () => Data;

export const inMemory: Shelf = (data) => () => data;

interface Page<Value> {
  /** From 1, places in `values`. 0 stands for the row's entry in `numbers`. */
  codes: Uint16Array;
  values: Value[];
  numbers?: Float64Array;
}

const PAGE_ROWS = 1 << 14;
const MOST_CODED_NUMBERS = 64;

/** A value for each row, of which only a page is at hand. It is quick to read in order. */
export class Paged<Value> {
  private readonly shelved: (() => Page<Value>)[] = [];
  private filling: Page<Value> = { codes: new Uint16Array(PAGE_ROWS), values: [] };
  private filled = 0;
  private readonly known = new Map<Value, number>();
  private last: Value | undefined;
  private open = { index: -1, page: this.filling };

  constructor(private readonly shelf: Shelf) {}

  push(value: Value): void {
    const { filling, known } = this;
    const at = this.filled++;
    if (at > 0 && value === this.last && filling.codes[at - 1] > 0)
      filling.codes[at] = filling.codes[at - 1];
    else if (typeof value === "number" && known.size >= MOST_CODED_NUMBERS)
      (filling.numbers ??= new Float64Array(PAGE_ROWS))[at] = value;
    else {
      let code = known.get(value);
      if (code === undefined) known.set(value, (code = filling.values.push(value)));
      filling.codes[at] = code;
    }
    this.last = value;
    if (this.filled < PAGE_ROWS) return;
    // A page of one value, as most of the rules that wrote an output are, needs no codes.
    if (known.size === 1) filling.codes = new Uint16Array(0);
    this.shelved.push(this.shelf(filling));
    [this.filling, this.filled] = [{ codes: new Uint16Array(PAGE_ROWS), values: [] }, 0];
    known.clear();
  }

  at(row: number): Value {
    const index = (row / PAGE_ROWS) | 0;
    if (index !== this.open.index) this.open = { index, page: this.fetch(index) };
    const { codes, values, numbers } = this.open.page;
    const code = codes.length > 0 ? codes[row % PAGE_ROWS] : 1;
    return code > 0 ? values[code - 1] : (numbers![row % PAGE_ROWS] as Value);
  }

  private fetch(index: number): Page<Value> {
    const page = this.shelved.at(index)?.() ?? this.filling;
    const revive = (value: Value): Value =>
      longDigits(value) ? (new LongDecimal(longDigits(value)!) as Value) : value;
    return { ...page, values: page.values.map(revive) };
  }
}
