import { ReckonError } from "../../../base/errors";
import { joinBytes } from "../../read/source";
import { rulesOfColumns } from "../../read/columnRules";
import { FITS, isQuantity } from "../../read/evidence";
import { Notices, wordProblem } from "../../read/notices";
import { optionsToMatch, type ReadOptions } from "../../read/options";
import { type Plan, readingOf, type Witness } from "../../read/plan";
import { createWitness, guessPlans, inFile, readPart } from "../../read/scan";
import type { Block } from "../../read/sheet";
import { TableBuilder } from "../../read/tableBuilder";
import { PieceDecoder } from "../../read/text";
import { judgeColumn } from "../../read/verdict";
import type { ColumnInfo, Table } from "../../table";
import { quoted } from "../../values/words";
import type { Layout } from "../grid/layout";
import { RowFilter } from "../grid/rowFilter";
import { byteBlock } from "./byteBlock";
import { findDialect } from "./delimitedSheet";
import { sampleRows } from "./dialect";
import { Tokenizer } from "./tokenizer";

export interface Increment {
  table: Table;
  warnings: string[];
}

interface Dialect {
  delimiter: string;
  layout: Layout;
}

const CONVINCING_LINES = 10;

/** Until a row fits the header and looks like data, the lines may be titles, units or row names. */
function hasTypicalRow(bytes: Uint8Array, { delimiter, layout }: Dialect): boolean {
  const fitting = sampleRows({ bytes, isWhole: false }, delimiter, true).filter(
    ({ line, cells }) => line >= layout.dataLine && cells.length === layout.fields.length,
  );
  const numeric = fitting.filter(({ cells }) => cells.some((cell) => isQuantity(cell)));
  if (numeric.length > 0) return numeric.length === fitting.length;
  return fitting.length > 1 && layout.fields.length > 1;
}

function isFirstDateTimed(block: Block, field: number, { rules }: Witness): boolean {
  const { words } = block.column(field, { reads: "nothing", except: [] });
  return /\d:\d\d/.test(words.find((word) => !rules.isMissing(word)) ?? "");
}

/**
 * Reads delimited text (UTF-8 or Windows-1252) as it arrives. The dialect is fixed by the first
 * complete lines, and each column's type by `options` or else by its first values. A row that does
 * not fit is skipped with a warning, so that one bad line does not stop a monitor.
 */
export class GrowingReader {
  private waiting: Uint8Array = new Uint8Array(0);
  private dialect: (Dialect & { tokens: Tokenizer }) | undefined;
  private earlier: Dialect | undefined;
  private readonly settled = new Map<string, ColumnInfo>();

  constructor(
    private readonly file: string,
    private readonly options: ReadOptions = {},
  ) {}

  /** The rows that `bytes` complete. With `isLast`, a last line without an end counts too. */
  push(bytes: Uint8Array, isLast = false): Increment {
    try {
      if (this.dialect) this.dialect.tokens.append(bytes);
      else this.start(bytes, isLast);
      if (!this.dialect) return { table: { rowCount: 0, columns: [] }, warnings: [] };
      const { tokens } = this.dialect;
      const increment = this.readRecords(this.dialect, isLast);
      tokens.discard(tokens.count);
      return increment;
    } catch (error) {
      throw inFile(error, this.file);
    }
  }

  /** The file has begun again. Its columns keep their types, and their names if it has no header. */
  restart(): void {
    this.earlier = this.dialect ?? this.earlier;
    this.dialect = undefined;
    this.waiting = new Uint8Array(0);
  }

  private start(more: Uint8Array, isWhole: boolean): void {
    const all = (this.waiting = joinBytes([this.waiting, more]));
    const bytes = all.subarray(all[0] === 0xef && all[1] === 0xbb ? 3 : 0);
    // A header alone shows neither its separator for sure nor that it is a header.
    const text = new PieceDecoder().decode(bytes.subarray(0, 1 << 22));
    const lines = text.match(/\S[ \t]*[\r\n]/g)?.length ?? 0;
    const continued = lines > 0 ? this.withoutHeader(text) : undefined;
    if (!continued && !isWhole && lines < 2) return;
    const found = continued ?? this.detect(bytes, isWhole);
    if (!continued && !isWhole && lines < CONVINCING_LINES && !hasTypicalRow(bytes, found)) return;
    this.dialect = { ...found, tokens: new Tokenizer(found.delimiter, new PieceDecoder()) };
    this.dialect.tokens.append(bytes);
    this.waiting = new Uint8Array(0);
  }

  /** The earlier dialect, if the file now starts straight with rows, as a rotated log does. */
  private withoutHeader(text: string): Dialect | undefined {
    if (!this.earlier) return undefined;
    const { delimiter, layout } = this.earlier;
    const cells = new Set(
      text
        .slice(0, 1 << 16)
        .split(/[\r\n",;|\t]/)
        .map((cell) => cell.trim()),
    );
    const isNamed = (name: string): boolean =>
      name !== "" &&
      (cells.has(name) || (delimiter === " " && text.split(/\s+/, 1000).includes(name)));
    if (layout.header?.some(isNamed)) return undefined;
    return { delimiter, layout: { ...layout, dataLine: 1 } };
  }

  private detect(bytes: Uint8Array, isWhole: boolean): Dialect {
    const { firstLine } = this.options;
    try {
      return findDialect({ bytes, isWhole, firstLine }, this.file, this.options);
    } catch (error) {
      // The lines before a faulty one show the dialect just as well.
      const line = error instanceof ReckonError ? (error.place.line ?? 0) : 0;
      let end = 0;
      for (let before = 1; before < line; before++) end = bytes.indexOf(10, end) + 1;
      if (end === 0 || end === bytes.length) throw error;
      return this.detect(bytes.subarray(0, end), true);
    }
  }

  private readRecords(
    { delimiter, layout, tokens }: NonNullable<typeof this.dialect>,
    isLast: boolean,
  ): Increment {
    const [notices, skipped] = [new Notices(), [] as string[]];
    const skip = (error: ReckonError): void => {
      skipped.push(`${error.at({ file: this.file }).message} The row was skipped.`);
    };
    tokens.splitLeniently(isLast, layout.width, skip);
    let records = new RowFilter(layout, notices).select(tokens, tokens.count, skip);
    for (;;) {
      try {
        const table = this.convert(byteBlock(tokens, records), layout, delimiter, notices);
        const warnings = notices.problems().map((problem) => wordProblem(problem, this.file));
        return { table, warnings: [...warnings, ...skipped] };
      } catch (error) {
        if (!(error instanceof ReckonError) || error.place.line === undefined) throw error;
        skip(error);
        const others = records.filter((record) => tokens.line(record) !== error.place.line);
        if (others.length === records.length) throw error;
        records = others;
      }
    }
  }

  private convert(block: Block, layout: Layout, delimiter: string, notices: Notices): Table {
    const rules = rulesOfColumns(
      layout.fields,
      optionsToMatch([...this.settled.values()], this.options),
    );
    const [witnesses, plans] = [rules.map(createWitness), guessPlans(block, rules, delimiter)];
    const builder = new TableBuilder(this.file);
    builder.add(
      witnesses.map((witness, at) => readPart(block, at, witness, plans[at])),
      block.lines,
    );
    const turned = witnesses.filter((witness, at) => this.turnToText(witness, plans[at], notices));
    if (turned.length > 0) return this.convert(block, layout, delimiter, notices);
    const verdicts = witnesses.map((witness, at) => judgeColumn(witness, plans[at], delimiter));
    // A stray word among the first numbers is a bad row, as it would be among later ones.
    const strayed = verdicts.find(
      ({ info }) => info.strayWords && !this.settled.has(info.name) && this.isNeeded(info.name),
    );
    if (strayed) {
      this.settled.set(strayed.info.name, { ...strayed.info, type: "number" });
      return this.convert(block, layout, delimiter, notices);
    }
    verdicts.forEach(({ info, problems }, at) => {
      if (this.settled.has(info.name) || witnesses[at].evidence.count() === 0) return;
      const timed = info.type === "date" && isFirstDateTimed(block, at, witnesses[at]);
      this.settled.set(info.name, { ...info, timed });
      notices.add(...problems);
    });
    for (const { info } of verdicts) if (this.settled.get(info.name)?.timed) info.timed = true;
    return builder.finish(
      verdicts.map(({ info }, field) => ({ info, field, rules: rules[field], plan: plans[field] })),
    );
  }

  private isNeeded(name: string): boolean {
    return this.options.needed?.includes(name) ?? true;
  }

  /** Makes a column text if it is not needed and a value does not fit. Returns whether it did. */
  private turnToText({ rules, evidence }: Witness, plan: Plan, notices: Notices): boolean {
    const { name, isChosen } = rules;
    const info = this.settled.get(name);
    if (!info || info.type === "text" || isChosen || this.isNeeded(name)) return false;
    const [misfit] = evidence.examples((fit) => !(fit & FITS[readingOf(plan)]));
    if (!misfit) return false;
    this.settled.set(name, { ...info, type: "text", timed: false });
    const message = `${quoted(name)} is text from now on, as ${quoted(misfit.word)} (line ${misfit.line}) is not a ${plan.type}.`;
    notices.add({ code: "values", column: name, message, lines: [misfit.line], choices: [] });
    return true;
  }
}
