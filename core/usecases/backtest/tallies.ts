// The figures of any set of rows: how they turned out, what they cost, and what an output adds up to.
import { type Decimal, isDecimal, minus, plus, ReckonError, suggestName } from "../../base";
import { cellAt, findColumn, outcomeOf } from "../../data";
import { readCost } from "../../learning";
import type { Json } from "../../rules";
import type {
  BacktestQuestion,
  BacktestSummary,
  DecisionCost,
  RowFigures,
  Side,
  Totals,
} from "./figures";
import { bothSides, FAILED, SIDES } from "./figures";
import type { ComparedOutput, Runs } from "./runVersions";
import { labelOf } from "./wording";

export type Rows = Int32Array | readonly number[];

export interface Judge {
  outcome?: BacktestSummary["outcome"];
  /** These two only if costs are given. */
  costs?: BacktestSummary["costs"];
  costOf?: (side: Side, row: number) => number;
  figuresOf(rows: Rows): RowFigures;
}

export async function judgeBy(
  { outcome: column, positive, costs = [] }: BacktestQuestion,
  runs: Runs,
  output: ComparedOutput,
): Promise<Judge> {
  if (column === undefined) {
    if (costs.length === 0 && positive === undefined)
      return { figuresOf: ({ length }) => ({ rows: length }) };
    const remedies = [{ text: "Name the column that holds it.", options: { outcome: null } }];
    const what = costs.length > 0 ? "Costs need" : "A positive class needs";
    throw new ReckonError(`${what} each row's outcome.`, { remedies });
  }
  const outcome = await outcomeOf(runs.table, { column, positive });
  const cells = findColumn(runs.table, column);
  const { classes } = outcome;
  const places = new Map(classes?.map((name, at) => [name, at]));
  /** A class's place, or the quantity. */
  const values = new Float64Array(runs.table.rowCount).map((_, row) => {
    const cell = cellAt(cells, row);
    return cell === null ? NaN : classes ? places.get(String(cell))! : Number(cell);
  });
  const wanted = classes?.indexOf(outcome.positive!);
  if (costs.length > 0 && !classes) {
    throw new ReckonError(`Costs need an outcome of classes, but "${column}" is a quantity.`, {
      hint: "Choose a column with a few categories.",
    });
  }
  const prices = classes && costs.length > 0 ? pricesOf(costs, classes, runs, output) : undefined;
  const costOf =
    prices &&
    ((side: Side, row: number) => prices.get(output[side].values[row])?.[values[row]] ?? 0);

  function figuresOf(rows: Rows): RowFigures {
    let [known, total] = [0, 0];
    for (const row of rows) {
      if (Number.isNaN(values[row])) continue;
      known++;
      total += classes ? Number(values[row] === wanted) : values[row];
    }
    const figures = { rows: rows.length, known, rate: known > 0 ? total / known : null };
    return costOf ? { ...figures, cost: totalsOf(rows, costOf, true) } : figures;
  }
  const priced =
    prices &&
    [...prices].flatMap(([decision, each]) =>
      each.flatMap((cost, at) => (cost === 0 ? [] : { outcome: classes![at], decision, cost })),
    );
  return { outcome, costs: priced, costOf, figuresOf };
}

const MOST_PRICED_DECISIONS = 1000;

/** For each decision, its cost for each class. */
function pricesOf(
  costs: readonly DecisionCost[],
  classes: string[],
  { rulesets }: Runs,
  output: ComparedOutput,
): Map<Json, number[]> {
  const decisions = new Set<Json>();
  for (const side of SIDES) for (const value of output[side].values) decisions.add(value);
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
export function totalsOf(
  rows: Rows,
  valueOf: (side: Side, row: number) => Json,
  isExact: boolean,
): Totals {
  const totals = bothSides((side): Decimal => {
    let exact: Decimal = 0;
    let [total, lost] = [0, 0];
    for (const row of rows) {
      const value = valueOf(side, row);
      if (!isDecimal(value) || value === 0) continue;
      if (isExact) exact = plus(exact, value);
      else {
        const [part, sum] = [Number(value), total + Number(value)];
        lost += Math.abs(total) >= Math.abs(part) ? total - sum + part : part - sum + total;
        total = sum;
      }
    }
    return isExact ? exact : Number((total + lost).toPrecision(15));
  });
  return { ...totals, change: minus(totals.after, totals.before) };
}
