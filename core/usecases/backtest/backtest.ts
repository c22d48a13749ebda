import { claimName, compareDecimals, countOf, countTo, exactJson, isDecimal } from "../../base";
import { checkChoice, notice, type Notice, ReckonError, refuseChoice } from "../../base";
import { columnFromValues, findColumn, selectRows, type Table } from "../../data";
import { partsOfColumn } from "../../learning";
import { type Json, ruleName } from "../../rules";
import { readRules } from "../runRules";
import type {
  BacktestGroup,
  BacktestQuestion,
  BacktestSummary,
  Move,
  Responsible,
} from "./figures";
import type { RowChoice, Side, Sides, Swap, Totals } from "./figures";
import { bothSides, FAILED, SIDES } from "./figures";
import { type ComparedOutput, type Runs, runVersions } from "./runVersions";
import type { BacktestControl, BacktestRequest } from "./runVersions";
import { type Judge, judgeBy, type Rows, totalsOf } from "./tallies";
import { effectInWords } from "./wording";

const MOST_SWAPS = 1000;
const MOST_SWAPS_OF_NUMBERS = 100;
const MOST_DECISIONS = 50;
const MOST_DECISIONS_OF_NUMBERS = 12;
const MOVES: Move[] = ["up", "down", "other", "same"];

/** Runs two versions of a ruleset over the same rows: who moves, at what cost, and by which rules. */
export async function backtestRules(
  request: BacktestRequest & BacktestQuestion,
  control?: BacktestControl,
): Promise<Backtest> {
  // A misspelt name shows now, and not after a million rows.
  for (const name of [request.outcome, request.by])
    if (name !== undefined) findColumn(request.after.rows, name);
  const { outputs, variables } = readRules(request.after);
  const names = outputs.map((output) => variables[output].name);
  if (request.output !== undefined) checkChoice(request.output, names, "output");
  return askOfRuns(await runVersions(request, control), request);
}

/** Another question costs no further run. */
export async function askOfRuns(runs: Runs, question: BacktestQuestion): Promise<Backtest> {
  const output = chooseOutput(runs, question.output);
  return new Backtest(runs, output, await judgeBy(question, runs, output), question.by);
}

function chooseOutput({ outputs }: Runs, name: string | undefined): ComparedOutput {
  const named = outputs.find((output) => output.name === (name ?? "decision"));
  if (named) return named;
  if (name !== undefined)
    return refuseChoice(
      name,
      outputs.map((output) => output.name),
      "shared output",
    );
  const few = outputs.filter(
    ({ number, after }) => !number && new Set(after.values).size <= MOST_DECISIONS,
  );
  const isDecision = ({ name }: ComparedOutput): boolean => /decision|verdict/i.test(name);
  return outputs.find(isDecision) ?? few.at(0) ?? outputs[0];
}

/** Equal for equal values. */
const keyOf = (value: Json): unknown =>
  typeof value === "object" && value !== null ? `\0${exactJson(value)}` : value;

/** The rows with each key, most first. None if there are more than `most` keys. */
function gather(rows: Rows, keyAt: (row: number) => unknown, most = Infinity): number[][] {
  const lists = new Map<unknown, number[]>();
  for (const row of rows) {
    const key = keyAt(row);
    (lists.get(key) ?? lists.set(key, []).get(key)!).push(row);
    if (lists.size > most) return [];
  }
  return [...lists.values()].sort((a, b) => b.length - a.length);
}

/** The answer to one question about two runs, and the rows behind each of its counts. */
export class Backtest {
  readonly summary: BacktestSummary;
  private readonly all: Int32Array;
  private readonly groups: { value: string | null; positions: Int32Array }[];
  /** By cause, in the order of the summary. */
  private readonly responsible: Map<number, Responsible>;
  private readonly failures: { version: Side; kind: number }[];

  constructor(
    readonly runs: Runs,
    private readonly output: ComparedOutput,
    private readonly judge: Judge,
    by: string | undefined,
  ) {
    const all = (this.all = countTo(runs.table.rowCount));
    const changed = all.filter((row) => output.changed[row]);
    const decisions = this.decisions();
    this.groups = by === undefined ? [] : partsOfColumn(findColumn(runs.table, by), all);
    this.responsible = this.blame(changed);
    this.failures = SIDES.flatMap((version) =>
      runs.errors[version].kinds.map((_, kind) => ({ version, kind })),
    );
    const swaps = this.swaps(changed);
    const { rows, ...figures } = judge.figuresOf(all);
    const listed = decisions.map(({ decision }) => decision);
    this.summary = {
      rows,
      changed: changed.length,
      swaps: swaps.slice(0, MOST_SWAPS),
      output: output.name,
      ...figures,
      stays: decisions.length > 0 ? this.stays() : [],
      decisions,
      ...(output.number && { amounts: this.amounts() }),
      ...(judge.outcome && { outcome: judge.outcome }),
      ...(judge.costs && { costs: judge.costs }),
      ...(by !== undefined && { by: { column: by, groups: this.byGroup(listed) } }),
      rules: [...this.responsible.values()],
      failures: this.failures.map(({ version, kind }, failure) => ({
        version,
        rows: this.rowsOf({ failure }).length,
        error: runs.errors[version].kinds[kind],
      })),
      outputs: runs.outputs.map(({ name, changed }) => ({
        name,
        changed: changed.reduce((count, each) => count + each, 0),
      })),
      notices: [...this.cautions(swaps.length, figures.known), ...runs.notices],
    };
  }

  /** In the table's order. */
  rowsOf(choice: RowChoice = {}): Int32Array {
    const { output, runs } = this;
    const { changed, move, group, rule, failure } = choice;
    const pick = <Item>(items: readonly Item[], at: number): Item => {
      if (items[at] === undefined) throw new ReckonError("The backtest has no such rows.");
      return items[at];
    };
    let rows = group === undefined ? this.all : pick(this.groups, group).positions.slice().sort();
    if (changed !== undefined) rows = rows.filter((row) => !!output.changed[row] === changed);
    for (const side of SIDES) {
      if (choice[side] === undefined) continue;
      const key = keyOf(choice[side]);
      rows = rows.filter((row) => keyOf(output[side].values[row]) === key);
    }
    if (move !== undefined) rows = rows.filter((row) => this.moveOf(row) === move);
    if (rule !== undefined) {
      const cause = pick([...this.responsible.keys()], rule);
      rows = rows.filter((row) => output.changed[row] && runs.causesOfRow[row]?.includes(cause));
    }
    if (failure !== undefined) {
      const { version, kind } = pick(this.failures, failure);
      rows = rows.filter((row) => runs.errors[version].ofRow[row] === kind);
    }
    return rows;
  }

  /** A row's output in each version, the rule that assigned it, and what acted differently. */
  storyOf(row: number): Sides<{ value: Json; rule: string | null }> & { causes: string } {
    const { output, runs } = this;
    const causes = (output.changed[row] ? (runs.causesOfRow[row] ?? []) : [])
      .flatMap((cause) => this.responsible.get(cause) ?? [])
      .sort(editedFirst)
      .map((each) => `${each.name} ${effectInWords(each)}`);
    const sides = bothSides((side) => {
      const writer = runs.rulesets[side].rules[output[side].writers[row]];
      return { value: output[side].values[row], rule: writer ? ruleName(writer) : null };
    });
    return { ...sides, causes: causes.join("; ") };
  }

  /** The rows, with each version's answer beside them. A failed row's is blank. */
  table(choice?: RowChoice, data = this.runs.table): Table {
    const { output, runs, judge } = this;
    const rows = Array.from(this.rowsOf(choice));
    const stories = rows.map((row) => this.storyOf(row));
    const fails = (side: Side, row: number): boolean => runs.errors[side].ofRow[row] >= 0;
    const pair = (name: string, cell: (side: Side, at: number) => unknown): [string, unknown[]][] =>
      SIDES.map((side) => [`${name}_${side}`, rows.map((_, at) => cell(side, at))]);
    const { costOf } = judge;
    const added: [string, unknown[]][] = [
      ...pair(output.name, (side, at) => (fails(side, rows[at]) ? null : stories[at][side].value)),
      ["changed", rows.map((row) => output.changed[row] === 1)],
      ...pair("rule", (side, at) => stories[at][side].rule),
      ["responsible", stories.map(({ causes }) => causes || null)],
      ...(costOf ? pair("cost", (side, at) => costOf(side, rows[at])) : []),
      ...(this.failures.length > 0 ? pair("failed", (side, at) => fails(side, rows[at])) : []),
    ];
    const { columns } = rows.length === data.rowCount ? data : selectRows(data, rows);
    const taken = new Set(columns.map(({ name }) => name));
    const made = added.map(([name, values]) => columnFromValues(claimName(name, taken), values));
    return { rowCount: rows.length, columns: [...columns, ...made] };
  }

  private moveOf(row: number): Move {
    if (!this.output.changed[row]) return "same";
    const [then, now] = [this.output.before.values[row], this.output.after.values[row]];
    if (!isDecimal(then) || !isDecimal(now)) return "other";
    return compareDecimals(now, then) > 0 ? "up" : "down";
  }

  private keyAt = (side: Side, row: number): unknown => keyOf(this.output[side].values[row]);

  private cell = (rows: number[]): Swap => ({
    ...bothSides((side) => this.output[side].values[rows[0]]),
    ...this.judge.figuresOf(rows),
  });

  private swaps(changed: Int32Array): Swap[] {
    const most = this.output.number ? MOST_SWAPS_OF_NUMBERS : Infinity;
    const cells = gather(changed, (row) => this.keyAt("before", row), most).flatMap((rows) => {
      const parts = gather(rows, (row) => this.keyAt("after", row), most);
      return parts.length > 0 ? parts : rows.map((row) => [row]);
    });
    if (cells.length > most) return [];
    cells.sort((a, b) => b.length - a.length || a[0] - b[0]);
    return cells.slice(0, MOST_SWAPS + 1).map(this.cell);
  }

  private stays(): Swap[] {
    const rows = this.rowsOf({ changed: false });
    return gather(rows, (row) => this.keyAt("before", row))
      .slice(0, MOST_DECISIONS)
      .map(this.cell);
  }

  private decisions(): BacktestSummary["decisions"] {
    const most = this.output.number ? MOST_DECISIONS_OF_NUMBERS : Infinity;
    const found = new Map<unknown, { decision: Json } & Sides<number[]>>();
    for (const side of SIDES) {
      const lists = gather(this.all, (row) => this.keyAt(side, row), most);
      if (lists.length === 0) return [];
      for (const rows of lists) {
        const decision = this.output[side].values[rows[0]];
        const key = keyOf(decision);
        found.set(key, { decision, before: [], after: [], ...found.get(key), [side]: rows });
      }
    }
    const sizeOf = ({ before, after }: Sides<number[]>): number => before.length + after.length;
    return [...found.values()]
      .sort((a, b) => sizeOf(b) - sizeOf(a))
      .slice(0, MOST_DECISIONS)
      .map((each) => ({ ...each, ...bothSides((side) => this.judge.figuresOf(each[side])) }));
  }

  private totalOf(rows: Rows): Totals {
    const { output } = this;
    return totalsOf(rows, (side, row) => output[side].values[row], output.number === "exact");
  }

  private amounts(): BacktestSummary["amounts"] {
    const moves = MOVES.map((move) => {
      const rows = this.rowsOf({ move });
      return { move, ...this.judge.figuresOf(rows), total: this.totalOf(rows) };
    });
    return { total: this.totalOf(this.all), isExact: this.output.number === "exact", moves };
  }

  private byGroup(decisions: Json[]): BacktestGroup[] {
    const { output } = this;
    return this.groups.map(({ value, positions: rows }) => {
      const counts = bothSides((side) => {
        const lists = decisions.length > 0 ? gather(rows, (row) => this.keyAt(side, row)) : [];
        return new Map(lists.map((list) => [this.keyAt(side, list[0]), list.length]));
      });
      const shareOf = (side: Side, decision: Json): { rows: number; share: number } => {
        const count = counts[side].get(keyOf(decision)) ?? 0;
        return { rows: count, share: count / rows.length };
      };
      return {
        group: value,
        ...this.judge.figuresOf(rows),
        changed: rows.reduce((count, row) => count + output.changed[row], 0),
        decisions: decisions.map((decision) => ({
          decision,
          ...bothSides((side) => shareOf(side, decision)),
        })),
        ...(output.number && { total: this.totalOf(rows) }),
      };
    });
  }

  private blame(changed: Int32Array): Map<number, Responsible> {
    const { causes, causesOfRow } = this.runs;
    const counts = new Map<number, number>();
    for (const rows of gather(changed, (row) => causesOfRow[row])) {
      for (const cause of causesOfRow[rows[0]] ?? [])
        counts.set(cause, (counts.get(cause) ?? 0) + rows.length);
    }
    const describe = causes.describer(this.output.name);
    const found = [...counts].flatMap(([cause, rows]): [number, Responsible][] => {
      const described = describe(cause);
      return described ? [[cause, { ...described, rows }]] : [];
    });
    return new Map(found.sort(([, a], [, b]) => editedFirst(a, b) || b.rows - a.rows));
  }

  private cautions(swaps: number, known = this.all.length): Notice[] {
    const { judge, output, all } = this;
    const failed = all.filter((row) => SIDES.some((side) => output[side].values[row] === FAILED));
    const hasTotals = judge.costOf !== undefined || output.number !== undefined;
    return [
      failed.length > 0 &&
        hasTotals &&
        notice(
          "failed-rows",
          `A version fails on ${countOf(failed.length, "row")}, which add nothing to its totals.`,
        ),
      known < all.length &&
        notice(
          "no-outcome",
          `"${judge.outcome?.column}" is missing in ${countOf(all.length - known, "row")}, which rates and costs leave out.`,
        ),
      swaps > MOST_SWAPS &&
        notice("left-out", `Only the commonest ${countOf(MOST_SWAPS, "swap")} are listed.`),
    ].filter((found) => found !== false);
  }
}

function editedFirst(a: Responsible, b: Responsible): number {
  return Number(a.edit === "none") - Number(b.edit === "none");
}
