// A column's type may show only in its last block: numbers that turn out to be text, or dates that gain times.
import { infoOf, MOST_DISCRETE_VALUES, numberColumn, showTimes, textColumn } from "./columns";
import { wordsOfDates } from "./rows";
import type { Column, ColumnInfo, Table } from "./table";
import { formatDate, hasTimeOfDay } from "./values/dates";

/** Dates that were made from text keep it, in case a later block makes the column text. */
type Kept = Column & { words?: Column };

/** What the blocks so far show of one column. */
class Showing {
  hasDigits = false;
  private text: ColumnInfo | undefined;
  private date: ColumnInfo | undefined;
  private number: ColumnInfo | undefined;
  private hasNumbers = false;
  private hasTimes = false;
  /** Enough of its whole numbers to tell whether there are only a few. */
  private readonly few: number[] = [];

  add(column: Column): Kept {
    if (column.type === "text") this.text ??= infoOf(column);
    else if (column.type === "date") {
      if (!this.date || column.zoned) this.date = infoOf(column);
      this.hasTimes ||= hasTimeOfDay(column.values);
      return { ...column, words: wordsOfDates(column) };
    } else {
      this.hasDigits ||= column.digits !== undefined;
      this.hasNumbers ||= column.values.some((value) => !Number.isNaN(value));
      const isWider = column.type === "number" || column.kind === "continuous";
      if (!this.number || (isWider && this.number.type === "integer")) this.number = infoOf(column);
      if (this.number.kind === "discrete") this.countFew(column.values);
    }
    return column;
  }

  info(): ColumnInfo {
    const { text, date, number } = this;
    if (date && this.hasNumbers) return infoOf(textColumn(date.name, []));
    return text ?? date ?? number!;
  }

  settle({ words, ...column }: Kept, info: ColumnInfo): Column {
    if (column.type === "text") return { ...column, ...info } as Column;
    if (info.type === "text") {
      const spell = column.type === "date" ? formatDate : String;
      const texts = words
        ? []
        : Array.from(column.values, (value) => (Number.isNaN(value) ? null : spell(value)));
      return { ...(words ?? textColumn(info.name, texts)), ...info } as Column;
    }
    if (this.hasTimes) showTimes(column.values);
    return { ...column, ...info } as Column;
  }

  private countFew(values: Float64Array): void {
    const { few } = this;
    for (let row = 0; row < values.length && few.length <= MOST_DISCRETE_VALUES; row++) {
      if (Number.isNaN(values[row]) || few.includes(values[row])) continue;
      // A block with many values is discrete only because its file says so.
      const isMany = few.push(values[row]) > MOST_DISCRETE_VALUES;
      if (isMany && numberColumn("", values).kind === "discrete") this.number!.kind = "continuous";
    }
  }
}

/** Gives blocks the types that their rows would have had as one table. */
export class Settling {
  private readonly showings: Showing[] = [];

  /** Every block passes through here first. It comes back as plain data, to be kept for `settle`. */
  add(block: Table): Table {
    const columns = block.columns.map((each, at) =>
      (this.showings[at] ??= new Showing()).add(each),
    );
    return { rowCount: block.rowCount, columns };
  }

  get columns(): ColumnInfo[] {
    return this.showings.map((showing) => showing.info());
  }

  /** By column: it has Decimals whose digits a Double would lose. */
  get hasDigits(): boolean[] {
    return this.showings.map((showing) => showing.hasDigits && showing.info().type !== "text");
  }

  settle({ rowCount, columns }: Table): Table {
    const settled = this.showings.map((each, at) => each.settle(columns[at], each.info()));
    return { rowCount, columns: settled };
  }
}
