import { claimName, compareDecimals, countOf, exactJson, isDecimal } from "../../base";
import { checkChoice, notice, type Notice, ReckonError, refuseChoice } from "../../base";
import { blocksOf, ColumnBuilder, findColumn, selectRows, type Table } from "../../data";
import { type Json, ruleName } from "../../rules";
import { readRules } from "../runRules";
import type {
  BacktestGroup,
  BacktestQuestion,
  BacktestSummary,
  Move,
  Responsible,
} from "./figures";
import type { RowChoice, Side, Sides, Swap } from "./figures";
import { bothSides, FAILED, SIDES } from "./figures";
import { type Groups, groupsOf } from "./groups";
import { type ComparedOutput, MOST_DECISIONS, type Runs, runVersions } from "./runVersions";
import type { BacktestControl, BacktestRequest } from "./runVersions";
import { type Entry, type Judge, judgeBy, Tally } from "./tallies";
import { effectInWords } from "./wording";

const MOST_SWAPS = 1000;
const MOST_SWAPS_OF_NUMBERS = 100;
const MOST_DECISIONS_OF_NUMBERS = 12;
/** The columns that a row can gain. */
const MOST_ADDED = 10;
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
  const keeps = (all: ComparedOutput[]): ComparedOutput[] => candidates(all, request.output);
  return askOfRuns(await runVersions(request, control, keeps), request);
}

/** Another question costs no further run. */
export async function askOfRuns(runs: Runs, question: BacktestQuestion): Promise<Backtest> {
  const output = chooseOutput(runs, question.output);
  const judge = await judgeBy(question, runs, output);
  const groups = question.by === undefined ? undefined : await groupsOf(question.by, runs);
  return new Backtest(runs, output, judge, groups);
}

/** The outputs that the question may turn out to be about. */
function candidates(outputs: ComparedOutput[], name: string | undefined): ComparedOutput[] {
  const named = outputs.find((output) => output.name === (name ?? "decision"));
  if (named) return [named];
  const names = outputs.map((output) => output.name);
  if (name !== undefined) return refuseChoice(name, names, "shared output");
  const decision = outputs.find((output) => /decision|verdict/i.test(output.name));
  return decision ? [decision] : outputs.filter(({ number }, at) => !number || at === 0);
}

function chooseOutput({ outputs }: Runs, name: string | undefined): ComparedOutput {
  const all = candidates(outputs, name);
  return all.find(({ number, few }) => !number && few.size <= MOST_DECISIONS) ?? all[0];
}

/** Equal for equal values. */
const keyOf = (value: Json): unknown =>
  typeof value === "object" && value !== null ? `\0${exactJson(value)}` : value;

function moveOf({ isChanged, before, after }: Entry): Move {
  if (!isChanged) return "same";
  if (!isDecimal(before) || !isDecimal(after)) return "other";
  return compareDecimals(after, before) > 0 ? "up" : "down";
}

/** A tally for each key, while there are at most `most` keys. */
class Tallies {
  private readonly byKey = new Map<unknown, Tally>();

  constructor(
    private readonly judge: Judge,
    private readonly most: number,
  ) {}

  get isFull(): boolean {
    return this.byKey.size > this.most;
  }

  add(key: unknown, entry: Entry): void {
    const { byKey } = this;
    if (this.isFull) return;
    (byKey.get(key) ?? byKey.set(key, new Tally(this.judge)).get(key)!).add(entry);
  }

  get(key: unknown): Tally {
    return this.byKey.get(key) ?? new Tally(this.judge);
  }

  /** Most rows first. None if there were too many. */
  list(): Tally[] {
    const all = this.isFull ? [] : [...this.byKey.values()];
    return all.sort((a, b) => b.rows - a.rows);
  }
}

/** What one pass over the rows finds. */
interface Tallied {
  all: Tally;
  moves: Map<Move, Tally>;
  decisions: Sides<Tallies>;
  stays: Tallies;
  swaps: Tallies;
  /** The changed rows of each list of causes. */
  byCauses: Map<number, number>;
  failed: number;
}

const cellOf = ({ first, figures }: Tally): Swap => ({
  ...bothSides((side) => first![side]),
  ...figures,
});

/** The answer to one question about two runs, and the rows behind each of its counts. */
export class Backtest {
  readonly summary: BacktestSummary;
  /** By cause, in the order of the summary. */
  private readonly responsible: Map<number, Responsible>;
  private readonly failures: { version: Side; kind: number }[];
  /** By list of causes. */
  private readonly wordings: string[] = [];

  constructor(
    readonly runs: Runs,
    private readonly output: ComparedOutput,
    private readonly judge: Judge,
    private readonly groups: Groups | undefined,
  ) {
    const tallied = this.tally();
    const { all, moves } = tallied;
    const decisions = this.decisions(tallied.decisions);
    const swaps = tallied.swaps
      .list()
      .slice(0, MOST_SWAPS + 1)
      .map(cellOf);
    this.responsible = this.blame(tallied.byCauses);
    this.failures = SIDES.flatMap((version) =>
      runs.errors[version].kinds.map((_, kind) => ({ version, kind })),
    );
    const { rows, ...figures } = all.figures;
    const listed = decisions.map(({ decision }) => decision);
    const amounts = (): BacktestSummary["amounts"] => ({
      total: all.total,
      isExact: output.number === "exact",
      moves: [...moves].map(([move, tally]) => ({ move, ...tally.figures, total: tally.total })),
    });
    this.summary = {
      rows,
      changed: all.changed,
      swaps: swaps.slice(0, MOST_SWAPS),
      output: output.name,
      ...figures,
      stays: decisions.length > 0 ? tallied.stays.list().slice(0, MOST_DECISIONS).map(cellOf) : [],
      decisions,
      ...(output.number && { amounts: amounts() }),
      ...(judge.outcome && { outcome: judge.outcome }),
      ...(judge.costs && { costs: judge.costs }),
      ...(groups && { by: { column: groups.column, groups: this.byGroup(groups, listed) } }),
      rules: [...this.responsible.values()],
      failures: this.failures.map(({ version, kind }) => ({
        version,
        rows: runs.errors[version].ofRow.reduce((count, each) => count + Number(each === kind), 0),
        error: runs.errors[version].kinds[kind],
      })),
      outputs: runs.outputs.map(({ name, changedCount }) => ({ name, changed: changedCount })),
      notices: [...this.cautions(swaps.length, tallied.failed, figures.known), ...runs.notices],
    };
  }

  /** In the table's order. */
  rowsOf(choice?: RowChoice): Int32Array {
    return placesOf(this.runs.rows.rowCount, this.testFor(choice));
  }

  private testFor(choice: RowChoice = {}): (row: number) => boolean {
    const { output, runs, groups } = this;
    const { changed, move, group, rule, failure } = choice;
    const pick = <Item>(items: readonly Item[], at: number): Item => {
      if (items[at] === undefined) throw new ReckonError("The backtest has no such rows.");
      return items[at];
    };
    const tests: ((row: number) => boolean)[] = [];
    if (group !== undefined) {
      pick(groups?.names ?? [], group);
      tests.push((row) => groups!.of(row) === group);
    }
    if (changed !== undefined) tests.push((row) => output.changed.at(row) === changed);
    for (const side of SIDES) {
      if (choice[side] === undefined) continue;
      const key = keyOf(choice[side]);
      tests.push((row) => keyOf(output[side].values.at(row)) === key);
    }
    if (move !== undefined) tests.push((row) => moveOf(this.entryAt(row)) === move);
    if (rule !== undefined) {
      const cause = pick([...this.responsible.keys()], rule);
      tests.push((row) => runs.causeLists[this.causesAt(row)].includes(cause));
    }
    if (failure !== undefined) {
      const { version, kind } = pick(this.failures, failure);
      tests.push((row) => runs.errors[version].ofRow[row] === kind);
    }
    return (row) => tests.every((test) => test(row));
  }

  /** A row's output in each version, the rule that assigned it, and what acted differently. */
  storyOf(row: number): Sides<{ value: Json; rule: string | null }> & { causes: string } {
    const { output, runs } = this;
    const list = this.causesAt(row);
    const causes = (this.wordings[list] ??= runs.causeLists[list]
      .flatMap((cause) => this.responsible.get(cause) ?? [])
      .sort(editedFirst)
      .map((each) => `${each.name} ${effectInWords(each)}`)
      .join("; "));
    const { before, after } = bothSides((side) => {
      const writer = runs.rulesets[side].rules[output[side].writers.at(row)];
      return { value: output[side].values.at(row), rule: writer ? ruleName(writer) : null };
    });
    return { before, after, causes };
  }

  /** The chosen rows of `data`, with each version's answer beside them. A failed row's is blank. */
  table(data: Table, choice?: RowChoice): Table {
    return this.withAnswers(data, this.testFor(choice));
  }

  /** As `table`, a block at a time. */
  async *tables(data = this.runs.rows, choice?: RowChoice): AsyncGenerator<Table> {
    const isChosen = this.testFor(choice);
    for await (const block of blocksOf(data, { added: MOST_ADDED }))
      yield this.withAnswers(block, isChosen);
  }

  private withAnswers(block: Table, isChosen: (row: number) => boolean): Table {
    const first = block.source?.first ?? 0;
    const rows = placesOf(block.rowCount, (at) => isChosen(first + at));
    const { rowCount, columns } = rows.length === block.rowCount ? block : selectRows(block, rows);
    type Story = ReturnType<Backtest["storyOf"]>;
    type Added = [name: string, cell: (row: number, story: Story) => unknown];
    const { output, runs, judge } = this;
    const { costOf } = judge;
    const fails = (side: Side, row: number): boolean => runs.errors[side].ofRow[row] >= 0;
    const pair = (
      name: string,
      cell: (side: Side, row: number, story: Story) => unknown,
    ): Added[] => SIDES.map((side) => [`${name}_${side}`, (row, story) => cell(side, row, story)]);
    const added: Added[] = [
      ...pair(output.name, (side, row, story) => (fails(side, row) ? null : story[side].value)),
      ["changed", (row) => output.changed.at(row)],
      ...pair("rule", (side, _, story) => story[side].rule),
      ["responsible", (_, { causes }) => causes || null],
      ...(costOf ? pair("cost", costOf) : []),
      ...(this.failures.length > 0 ? pair("failed", fails) : []),
    ];
    const builders = added.map(() => new ColumnBuilder(rowCount));
    for (let at = 0; at < rowCount; at++) {
      const row = first + rows[at];
      const story = this.storyOf(row);
      builders.forEach((builder, column) => builder.add(added[column][1](row, story)));
    }
    const taken = new Set(columns.map(({ name }) => name));
    const made = added.map(([name], column) => builders[column].finish(claimName(name, taken)));
    return { rowCount, columns: [...columns, ...made] };
  }

  /** The place of the row's list of causes, if this output changed in it. */
  private causesAt(row: number): number {
    return this.output.changed.at(row) ? this.runs.causesOfRow.at(row) : 0;
  }

  private entryAt(row: number): Entry {
    const { output, judge } = this;
    return {
      before: output.before.values.at(row),
      after: output.after.values.at(row),
      isChanged: output.changed.at(row),
      score: judge.scoreOf?.(row) ?? NaN,
      costs: {
        before: judge.costOf?.("before", row) ?? 0,
        after: judge.costOf?.("after", row) ?? 0,
      },
    };
  }

  private tally(): Tallied {
    const { output, runs, judge } = this;
    const most = output.number ? MOST_DECISIONS_OF_NUMBERS : Infinity;
    const all = new Tally(judge, output.number);
    const moves = new Map(MOVES.map((move) => [move, new Tally(judge, output.number)]));
    const decisions = bothSides(() => new Tallies(judge, most));
    const stays = new Tallies(judge, most);
    const swaps = new Tallies(judge, output.number ? MOST_SWAPS_OF_NUMBERS : Infinity);
    const byCauses = new Map<number, number>();
    let failed = 0;
    for (let row = 0; row < runs.rows.rowCount; row++) {
      const entry = this.entryAt(row);
      const { before, after } = entry;
      all.add(entry);
      if (output.number) moves.get(moveOf(entry))!.add(entry);
      decisions.before.add(keyOf(before), entry);
      decisions.after.add(keyOf(after), entry);
      if (before === FAILED || after === FAILED) failed++;
      if (!entry.isChanged) stays.add(keyOf(before), entry);
      else {
        if (!swaps.isFull) swaps.add(exactJson([before, after]), entry);
        const list = runs.causesOfRow.at(row);
        byCauses.set(list, (byCauses.get(list) ?? 0) + 1);
      }
    }
    return { all, moves, decisions, stays, swaps, byCauses, failed };
  }

  private decisions(tallies: Sides<Tallies>): BacktestSummary["decisions"] {
    const found = new Map<unknown, Json>();
    for (const side of SIDES) {
      const lists = tallies[side].list();
      if (lists.length === 0) return [];
      for (const { first } of lists) found.set(keyOf(first![side]), first![side]);
    }
    const sizeOf = ({ before, after }: Sides<{ rows: number }>): number => before.rows + after.rows;
    return [...found]
      .map(([key, decision]) => ({
        decision,
        ...bothSides((side) => tallies[side].get(key).figures),
      }))
      .sort((a, b) => sizeOf(b) - sizeOf(a))
      .slice(0, MOST_DECISIONS);
  }

  private byGroup(groups: Groups, decisions: Json[]): BacktestGroup[] {
    const { output, runs, judge } = this;
    const places = new Map(decisions.map((decision, at) => [keyOf(decision), at]));
    const tallies = groups.names.map(() => new Tally(judge, output.number));
    const counts = groups.names.map(() => bothSides(() => decisions.map(() => 0)));
    for (let row = 0; row < runs.rows.rowCount; row++) {
      const [group, entry] = [groups.of(row), this.entryAt(row)];
      tallies[group].add(entry);
      for (const side of SIDES) {
        const place = places.get(keyOf(entry[side]));
        if (place !== undefined) counts[group][side][place]++;
      }
    }
    return tallies.map((tally, group) => ({
      group: groups.names[group],
      ...tally.figures,
      changed: tally.changed,
      decisions: decisions.map((decision, at) => ({
        decision,
        ...bothSides((side) => {
          const rows = counts[group][side][at];
          return { rows, share: rows / tally.rows };
        }),
      })),
      ...(output.number && { total: tally.total }),
    }));
  }

  private blame(byCauses: Map<number, number>): Map<number, Responsible> {
    const { causes, causeLists } = this.runs;
    const counts = new Map<number, number>();
    for (const [list, rows] of [...byCauses].sort(([, a], [, b]) => b - a)) {
      for (const cause of causeLists[list]) counts.set(cause, (counts.get(cause) ?? 0) + rows);
    }
    const describe = causes.describer(this.output.name);
    const found = [...counts].flatMap(([cause, rows]): [number, Responsible][] => {
      const described = describe(cause);
      return described ? [[cause, { ...described, rows }]] : [];
    });
    return new Map(found.sort(([, a], [, b]) => editedFirst(a, b) || b.rows - a.rows));
  }

  private cautions(swaps: number, failed: number, known?: number): Notice[] {
    const { judge, output } = this;
    const missing = known === undefined ? 0 : this.runs.rows.rowCount - known;
    const hasTotals = judge.costOf !== undefined || output.number !== undefined;
    return [
      failed > 0 &&
        hasTotals &&
        notice(
          "failed-rows",
          `A version fails on ${countOf(failed, "row")}, which add nothing to its totals.`,
        ),
      missing > 0 &&
        notice(
          "no-outcome",
          `"${judge.outcome?.column}" is missing in ${countOf(missing, "row")}, which rates and costs leave out.`,
        ),
      swaps > MOST_SWAPS &&
        notice("left-out", `Only the commonest ${countOf(MOST_SWAPS, "swap")} are listed.`),
    ].filter((found) => found !== false);
  }
}

function placesOf(count: number, isChosen: (at: number) => boolean): Int32Array {
  const places = new Int32Array(count);
  let found = 0;
  for (let at = 0; at < count; at++) if (isChosen(at)) places[found++] = at;
  return places.subarray(0, found);
}

function editedFirst(a: Responsible, b: Responsible): number {
  return Number(a.edit === "none") - Number(b.edit === "none");
}
