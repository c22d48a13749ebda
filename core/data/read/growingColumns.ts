import { notice, type Notice, ReckonError, toNotice } from "../../base";
import type { ColumnInfo, Table } from "../table";
import { quoted } from "../values/words";
import { rulesOfColumns } from "./columnRules";
import { FITS } from "./evidence";
import type { Notices } from "./notices";
import { optionsToMatch, type ReadOptions } from "./options";
import { fitFor, type Plan, type Witness } from "./plan";
import { createWitness, guessPlans, readPart } from "./scan";
import type { Block, Field } from "./sheet";
import { TableBuilder } from "./tableBuilder";
import { judgeColumn } from "./verdict";

/** The next rows of a growing file. */
export interface Increment {
  table: Table;
  notices: Notice[];
}

/** Some rows whose values have no types yet. */
export interface Piece {
  fields: readonly Field[];
  delimiter?: string;
  /** The rows, but for those on these lines. */
  blockWithout(lines: ReadonlySet<number>): Block;
}

export const NO_ROWS: Table = { rowCount: 0, columns: [] };

export function skippedRow(error: ReckonError, file: string): Notice {
  const message = `${error.reason} The row was skipped.`;
  return { ...toNotice(error.at({ file })), code: "skipped-row", message };
}

/**
 * Types the columns of a growing file: by `options`, or else by each column's first values. A row
 * that does not fit is skipped with a warning, so that one bad line does not stop a monitor.
 */
export class GrowingColumns {
  private readonly settled: Map<string, ColumnInfo>;

  constructor(
    private readonly file: string,
    private readonly options: ReadOptions,
    saved: readonly ColumnInfo[] = [],
  ) {
    this.settled = new Map(saved.map((info) => [info.name, { ...info }]));
  }

  save(): ColumnInfo[] {
    return [...this.settled.values()].map((info) => ({ ...info }));
  }

  read(piece: Piece, notices: Notices): Increment {
    const skipped = new Map<number, Notice>();
    for (;;) {
      try {
        const table = this.convert(piece.blockWithout(new Set(skipped.keys())), piece, notices);
        return { table, notices: [...notices.list(this.file), ...skipped.values()] };
      } catch (error) {
        if (!(error instanceof ReckonError)) throw error;
        const { line } = error.place;
        if (line === undefined || skipped.has(line) || error.code === "date-order") throw error;
        skipped.set(line, skippedRow(error, this.file));
      }
    }
  }

  private convert(block: Block, piece: Piece, notices: Notices): Table {
    const { delimiter } = piece;
    const rules = rulesOfColumns(
      piece.fields,
      optionsToMatch([...this.settled.values()], this.options),
    );
    const witnesses = rules.map(createWitness);
    const plans = guessPlans(block, rules, delimiter);
    const builder = new TableBuilder(this.file);
    builder.add(
      witnesses.map((witness, at) => readPart(block, at, witness, plans[at])),
      block.lines,
    );
    const turned = witnesses.filter((witness, at) => this.turnToText(witness, plans[at], notices));
    if (turned.length > 0) return this.convert(block, piece, notices);
    const verdicts = witnesses.map((witness, at) => judgeColumn(witness, plans[at], delimiter));
    // A stray word among the first numbers is a bad row, as it would be among later ones.
    const strayed = verdicts.find(
      ({ info }) => info.strayWords && !this.settled.has(info.name) && this.isNeeded(info.name),
    );
    if (strayed) {
      this.settled.set(strayed.info.name, { ...strayed.info, type: "number" });
      return this.convert(block, piece, notices);
    }
    verdicts.forEach(({ info, notices: found }, at) => {
      const earlier = this.settled.get(info.name);
      // The first dates may have been the same in any order.
      if (earlier && info.preparation?.dateOrder) earlier.preparation = info.preparation;
      if (earlier || witnesses[at].evidence.count() === 0) return;
      const timed = info.type === "date" && isFirstDateTimed(block, at, witnesses[at]);
      this.settled.set(info.name, { ...info, timed });
      notices.add(...found);
    });
    for (const { info } of verdicts) if (this.settled.get(info.name)?.timed) info.timed = true;
    return builder.finish(
      verdicts.map(({ info }, field) => ({ info, field, rules: rules[field], plan: plans[field] })),
    );
  }

  private isNeeded(name: string): boolean {
    return this.options.needed?.includes(name) ?? true;
  }

  /** Makes a column text if a value does not fit, or has digits that a number would lose, and nothing needs its type. Returns whether it did. */
  private turnToText({ rules, evidence }: Witness, plan: Plan, notices: Notices): boolean {
    const { name, isChosen } = rules;
    const info = this.settled.get(name);
    if (!info || info.type === "text" || isChosen) return false;
    const { needed, columns } = this.options;
    if (needed?.includes(name) || columns?.some((each) => each.name === name && each.type))
      return false;
    const isCode = (fit: number): boolean => plan.type === "number" && (fit & FITS.code) > 0;
    const [misfit] = evidence.examples(
      (fit) => isCode(fit) || (needed !== undefined && !(fit & fitFor(plan))),
    );
    if (!misfit) return false;
    this.settled.set(name, { ...info, type: "text", timed: false });
    const message = `${quoted(name)} is text from now on, as ${quoted(misfit.word)} is not a ${plan.type}.`;
    notices.add(notice("turned-text", message, { line: misfit.line }));
    return true;
  }
}

function isFirstDateTimed(block: Block, field: number, { rules }: Witness): boolean {
  const { words } = block.column(field, { reads: "nothing", except: [] });
  return /\d:\d\d/.test(words.find((word) => !rules.isMissing(word)) ?? "");
}
