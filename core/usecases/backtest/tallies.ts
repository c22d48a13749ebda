// The figures of any set of rows: how they turned out, what they cost, and what an output adds up to.
import { type Decimal, isDecimal, minus, plus, ReckonError, suggestName } from "../../base";
import { blocksOf, cellAt, findColumn, outcomeOf } from "../../data";
import { readCost } from "../../learning";
import type { Json } from "../../rules";
import type {
  BacktestQuestion,
  BacktestSummary,
  DecisionCost,
  RowFigures,
  Side,
  Sides,
  Totals,
} from "./figures";
import { bothSides, FAILED, SIDES } from "./figures";
import { Paged } from "./paged";
import type { ComparedOutput, Runs } from "./runVersions";
import { labelOf } from "./wording";

export interface Judge {
  outcome?: BacktestSummary["outcome"];
  /** These two only if costs are given. */
  costs?: BacktestSummary["costs"];
  costOf?: (side: Side, row: number) => number;
  /** What a row adds to a rate: 1 or 0, or a quantity. NaN if its outcome is missing. */
  scoreOf?: (row: number) => number;
}

export async function judgeBy(
  { outcome: column, positive, costs = [] }: BacktestQuestion,
  runs: Runs,
  output: ComparedOutput,
): Promise<Judge> {
  if (column === undefined) {
    if (costs.length === 0 && positive === undefined) return {};
    const remedies = [{ text: "Name the column that holds it.", options: { outcome: null } }];
    const what = costs.length > 0 ? "Costs need" : "A positive class needs";
    throw new ReckonError(`${what} each row's outcome.`, { remedies });
  }
  const outcome = await outcomeOf(runs.rows, { column, positive });
  const { classes } = outcome;
  const places = new Map(classes?.map((name, at) => [name, at]));
  /** A class's place, or the quantity. */
  const values = new Paged<number>(runs.shelf);
  for await (const block of blocksOf(runs.rows, { only: [column] })) {
    const cells = findColumn(block, column);
    for (let row = 0; row < block.rowCount; row++) {
      const cell = cellAt(cells, row);
      values.push(cell === null ? NaN : classes ? places.get(String(cell))! : Number(cell));
    }
  }
  const wanted = classes?.indexOf(outcome.positive!);
  if (costs.length > 0 && !classes) {
    throw new ReckonError(`Costs need an outcome of classes, but "${column}" is a quantity.`, {
      hint: "Choose a column with a few categories.",
    });
  }
  const prices = classes && costs.length > 0 ? pricesOf(costs, classes, runs, output) : undefined;
  const costOf =
    prices &&
    ((side: Side, row: number) => prices.get(output[side].values.at(row))?.[values.at(row)] ?? 0);

  function scoreOf(row: number): number {
    const value = values.at(row);
    return classes && !Number.isNaN(value) ? Number(value === wanted) : value;
  }
  const priced =
    prices &&
    [...prices].flatMap(([decision, each]) =>
      each.flatMap((cost, at) => (cost === 0 ? [] : { outcome: classes![at], decision, cost })),
    );
  return { outcome, costs: priced, costOf, scoreOf };
}

const MOST_PRICED_DECISIONS = 1000;

/** For each decision, its cost for each class. */
function pricesOf(
  costs: readonly DecisionCost[],
  classes: string[],
  { rulesets, rows }: Runs,
  output: ComparedOutput,
): Map<Json, number[]> {
  const decisions = new Set<Json>();
  for (const side of SIDES) {
    for (let row = 0; row < rows.rowCount && decisions.size <= MOST_PRICED_DECISIONS + 1; row++)
      decisions.add(output[side].values.at(row));
  }
  decisions.delete(FAILED);
  if (decisions.size > MOST_PRICED_DECISIONS) {
    throw new ReckonError(`Costs need a few decisions, but "${output.name}" has too many values.`, {
      remedies: [{ text: "Choose another output.", options: { output: null } }],
    });
  }
  const names = [...decisions].map((decision) => labelOf(decision));
  const given = new Map<string, number>();
  for (const each of costs) {
    const { actual, predicted, cost } =
      typeof each === "string"
        ? readCost(each, classes, names, "OUTCOME:DECISION=N")
        : { actual: each.outcome, predicted: each.decision, cost: each.cost };
    const [outcome, written] = [String(actual), String(predicted)];
    const isNumber = output.number && written.trim() !== "" && !Number.isNaN(Number(written));
    const decision = isNumber && !names.includes(written) ? labelOf(Number(written)) : written;
    if (!classes.includes(outcome)) {
      throw new ReckonError(`A cost names the outcome "${outcome}", which no row has.`, {
        hint: suggestName(outcome, classes),
      });
    }
    // The rules may well have a decision that none of these rows gets.
    const isWritten =
      decision === labelOf(null) || SIDES.some((side) => mentions(rulesets[side].source, decision));
    if (!names.includes(decision) && !isWritten) {
      throw new ReckonError(
        `A cost names the decision "${written}", which "${output.name}" never is.`,
        {
          hint: suggestName(written, names),
        },
      );
    }
    const key = JSON.stringify([outcome, decision]);
    if (!Number.isFinite(cost))
      throw new ReckonError(`The cost of ${outcome}:${written} is no number.`);
    if (given.has(key)) throw new ReckonError(`The cost of ${outcome}:${written} is given twice.`);
    given.set(key, cost);
  }
  // Decisions that name the classes are predictions, and a mistake then costs 1, as a model's does.
  const arePredictions = [...decisions].every(
    (each) => each === null || classes.includes(labelOf(each)),
  );
  return new Map(
    [...decisions].map((decision, at) => [
      decision,
      classes.map(
        (outcome) =>
          given.get(JSON.stringify([outcome, names[at]])) ??
          Number(arePredictions && outcome !== names[at]),
      ),
    ]),
  );
}

function mentions(source: string, decision: string): boolean {
  const cells = source.split(/["|=;,\n]/).map((part) => part.trim());
  return decision !== "" && cells.includes(decision);
}

/** Whatever is no number counts for nothing. Doubles are added up to 15 digits. */
class Sum {
  private exact: Decimal = 0;
  private total = 0;
  private lost = 0;

  constructor(private readonly isExact: boolean) {}

  add(value: Json): void {
    if (!isDecimal(value) || value === 0) return;
    if (this.isExact) return void (this.exact = plus(this.exact, value));
    const { total } = this;
    const part = Number(value);
    const sum = (this.total = total + part);
    this.lost += Math.abs(total) >= Math.abs(part) ? total - sum + part : part - sum + total;
  }

  get value(): Decimal {
    return this.isExact ? this.exact : Number((this.total + this.lost).toPrecision(15));
  }
}

function totalsOf({ before, after }: Sides<Sum>): Totals {
  return { before: before.value, after: after.value, change: minus(after.value, before.value) };
}

/** What one row brings to the tallies that it is in. */
export interface Entry extends Sides<Json> {
  isChanged: boolean;
  score: number;
  costs: Sides<number>;
}

/** The figures of a set of rows, which come in order. */
export class Tally {
  rows = 0;
  changed = 0;
  /** Its first row. */
  first: Entry | undefined;
  private known = 0;
  private scores = 0;
  private readonly costs: Sides<Sum> | undefined;
  private readonly amounts: Sides<Sum> | undefined;

  /** With `number`, the output is added up too. */
  constructor(
    private readonly judge: Judge,
    number?: ComparedOutput["number"],
  ) {
    this.costs = judge.costOf && bothSides(() => new Sum(true));
    this.amounts = number && bothSides(() => new Sum(number === "exact"));
  }

  add(entry: Entry): void {
    this.first ??= entry;
    this.rows++;
    if (entry.isChanged) this.changed++;
    this.amounts?.before.add(entry.before);
    this.amounts?.after.add(entry.after);
    if (Number.isNaN(entry.score)) return;
    this.known++;
    this.scores += entry.score;
    this.costs?.before.add(entry.costs.before);
    this.costs?.after.add(entry.costs.after);
  }

  get figures(): RowFigures {
    const { rows, known, costs } = this;
    if (!this.judge.scoreOf) return { rows };
    const figures = { rows, known, rate: known > 0 ? this.scores / known : null };
    return costs ? { ...figures, cost: totalsOf(costs) } : figures;
  }

  get total(): Totals {
    return totalsOf(this.amounts!);
  }
}
