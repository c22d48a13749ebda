import { notice, type Notice, ReckonError, suggestName, toNotice } from "../../base";
import type { ColumnInfo, Field, Increment, ReadOptions, Value, ValueRow } from "../../data";
import {
  GrowingColumns,
  joinBytes,
  LIMITS,
  NO_ROWS,
  Notices,
  pastLimit,
  placeOfRow,
  selectRows,
  skippedRow,
  textOf,
  valueBlock,
} from "../../data";

/** A format in which each line names its own values. */
export interface LineFormat {
  /** The fields that every line has. */
  fields: readonly Field[];
  /** A file that has ended without an expected field is at fault. */
  needsEveryField?: boolean;
  /** What one line leaves for the next, as JSON. */
  carried?: object;
  /** Throws a `ReckonError` for a line that is no row. */
  parse(line: string): Map<string, Value>;
}

/** A reader between two pieces, as JSON. */
export interface SavedLines {
  columns: ColumnInfo[];
  names: string[];
  carried?: object;
  waiting: string;
  line: number;
  rowCount: number;
}

/** Rows that have the same fields. */
interface Stretch {
  rows: ValueRow[];
  fields: Field[];
}

const NEWLINE = 10;
const MOST_FIELDS = 1000;
/** With more, typing every column anew for each new field would take too long. */
const FEW_FIELDS = 50;
/** After so many rows, an expected field that none had may well be misspelt. */
const TELLING_ROWS = 20;

/**
 * Reads such a format as it arrives. A field is a column from the first line that has it on, however
 * the file is cut into pieces. The `expected` ones are columns from the start.
 */
export class LineReader {
  private readonly columns: GrowingColumns;
  private readonly seen: Map<string, Field>;
  private unended: Uint8Array[] = [];
  private line = 0;
  private rowCount = 0;
  private hasWarned = { ofAbsent: false, ofTooMany: false };

  constructor(
    private readonly file: string,
    private readonly format: LineFormat,
    options: ReadOptions,
    private readonly expected: readonly string[],
    saved?: SavedLines,
  ) {
    this.columns = new GrowingColumns(file, options, saved?.columns);
    this.seen = new Map(format.fields.map((field) => [field.name, field]));
    if (!saved) return;
    this.learn(saved.names, []);
    Object.assign(format.carried ?? {}, saved.carried);
    this.unended = [new TextEncoder().encode(saved.waiting)];
    [this.line, this.rowCount] = [saved.line, saved.rowCount];
  }

  get isWaiting(): boolean {
    return this.unended.some(({ length }) => length > 0);
  }

  save(): SavedLines {
    return {
      columns: this.columns.save(),
      names: [...this.seen.keys()],
      carried: { ...this.format.carried },
      waiting: textOf(joinBytes(this.unended)),
      line: this.line,
      rowCount: this.rowCount,
    };
  }

  /** The rows that `bytes` complete. With `isLast`, a last line without an end counts too. */
  push(bytes: Uint8Array, isLast: boolean): Increment[] {
    const increments: Increment[] = [];
    const notices: Notice[] = [];
    let [rows, fields] = [[] as ValueRow[], this.fields()];
    const stretches: Stretch[] = [];
    const finishRows = (isEnd = false): void => {
      if (rows.length > 0) stretches.push({ rows, fields });
      if (stretches.length > 0 && (isEnd || fields.length <= FEW_FIELDS))
        increments.push(...this.convertTogether(stretches.splice(0)));
      [rows, fields] = [[], this.fields()];
    };
    for (const text of this.completeLines(bytes, isLast)) {
      const line = ++this.line;
      if (text.trim() === "") continue;
      try {
        const values = this.format.parse(text);
        if (this.learn(values.keys(), notices)) finishRows();
        rows.push({ line, cells: fields.map(({ name }) => values.get(name)) });
        this.rowCount++;
      } catch (error) {
        if (!(error instanceof ReckonError)) throw error;
        notices.push(skippedRow(new ReckonError(error.reason, { line }), this.file));
      }
    }
    finishRows(true);
    notices.push(...this.checkExpected(isLast));
    return notices.length > 0 ? [{ table: NO_ROWS, notices }, ...increments] : increments;
  }

  /** The file has begun again. */
  restart(): void {
    [this.unended, this.line] = [[], 0];
  }

  private fields(): Field[] {
    return [...this.seen.values(), ...this.absent().map((name) => ({ name }))];
  }

  private absent(): string[] {
    return this.expected.filter((name) => !this.seen.has(name));
  }

  /** Whether any of these names is new. */
  private learn(names: Iterable<string>, notices: Notice[]): boolean {
    const { size } = this.seen;
    for (const name of names) {
      if (this.seen.has(name)) continue;
      if (this.seen.size < MOST_FIELDS || this.expected.includes(name))
        this.seen.set(name, { name });
      else if (!this.hasWarned.ofTooMany) {
        this.hasWarned.ofTooMany = true;
        const reason = `There are more than ${MOST_FIELDS} fields. Further ones are left out, unless a node reads them.`;
        notices.push(notice("too-many-fields", reason, { file: this.file, line: this.line }));
      }
    }
    return this.seen.size > size;
  }

  private completeLines(bytes: Uint8Array, isLast: boolean): string[] {
    const end = isLast ? bytes.length : bytes.lastIndexOf(NEWLINE) + 1;
    const whole =
      end > 0 || isLast
        ? joinBytes([...this.unended.splice(0), bytes.subarray(0, end)])
        : undefined;
    this.unended.push(Uint8Array.from(bytes.subarray(end))); // a copy, as the sender reuses its buffer
    if (this.unended.reduce((size, { length }) => size + length, 0) > LIMITS.rowBytes) {
      const hint = "Check that the file has one row on each line.";
      throw pastLimit("rowBytes", "for one line", hint, this.line + 1).at({ file: this.file });
    }
    const lines: string[] = [];
    for (let start = 0; whole && start < whole.length;) {
      const next = whole.indexOf(NEWLINE, start) + 1 || whole.length;
      lines.push(textOf(whole, start, next).replace(/\r?\n$/, ""));
      start = next;
    }
    return lines;
  }

  private convertTogether(stretches: Stretch[]): Increment[] {
    const { rows, fields } = stretches[stretches.length - 1];
    if (stretches.length === 1) return [this.convert(rows, fields)];
    const places = new Map(fields.map(({ name }, at) => [name, at]));
    const widened = stretches.flatMap((stretch) =>
      stretch.rows.map(({ line, cells }) => {
        const all = new Array<Value>(fields.length);
        stretch.fields.forEach(({ name }, at) => (all[places.get(name)!] = cells[at]));
        return { line, cells: all };
      }),
    );
    const { table, notices } = this.convert(widened, fields);
    const lines = Array.from({ length: table.rowCount }, (_, row) => placeOfRow(table, row).line!);
    let row = 0;
    return stretches.map((stretch, at) => {
      const taken: number[] = [];
      while (lines[row] <= stretch.rows.at(-1)!.line) taken.push(row++);
      const columns = stretch.fields.map(({ name }) => table.columns[places.get(name)!]);
      const source = {
        file: this.file,
        rows: [...taken.keys()],
        lines: taken.map((each) => lines[each]),
      };
      const part = { ...selectRows({ ...table, columns }, taken), source };
      return { table: part, notices: at === 0 ? notices : [] };
    });
  }

  private convert(rows: ValueRow[], fields: Field[]): Increment {
    return this.columns.read(
      { fields, blockWithout: (lines) => valueBlock(rows.filter(({ line }) => !lines.has(line))) },
      new Notices(),
    );
  }

  private checkExpected(isLast: boolean): Notice[] {
    if (this.rowCount < (isLast ? 1 : TELLING_ROWS)) return [];
    const faults = this.absent().map(
      (name) =>
        new ReckonError(`No line ${isLast ? "" : "so far "}has the field "${name}".`, {
          file: this.file,
          hint: suggestName(name, [...this.seen.keys()]),
        }),
    );
    if (isLast && this.format.needsEveryField && faults.length > 0) throw faults[0];
    if (this.hasWarned.ofAbsent) return [];
    this.hasWarned.ofAbsent = true;
    return faults.map(toNotice);
  }
}
