import { countOf } from "../../../base";
import {
  applySql,
  entryAt,
  logisticInSql,
  modestExp,
  singleInSql,
  type SqlTerm,
  type SqlWriter,
  standardScore,
  weightedSum,
} from "../../../formula";
import type { Model, ModelInput } from "../../model/model";
import { LARGEST_UNIT } from "../../model/units";
import { CLIP, FARTHEST_SCORE, type Lookup } from "./embedding";
import { type Activation, type NetworkBody, totalWeights } from "./layers";

const MOST_WEIGHTS = 50_000;

const known = (term: SqlTerm): SqlTerm => ({ ...term, isKnown: true });

const ACTIVATIONS: Record<Activation, (sql: SqlWriter, net: SqlTerm) => SqlTerm> = {
  relu: (sql, net) => applySql(sql, "max", 0, net),
  tanh: (sql, net) => applySql(sql, "tanh", net),
  logistic: logisticInSql,
  linear: (_, net) => net,
};

/** `createForward` in SQL. */
export function networkInSql(
  { inputs, embedding, layers, growth }: Model & NetworkBody,
  sql: SqlWriter,
  values: readonly SqlTerm[],
): SqlTerm[] {
  if (totalWeights(layers) > MOST_WEIGHTS)
    sql.refuse(
      `takes a network of up to ${countOf(MOST_WEIGHTS, "weight")}, and this has ${countOf(totalWeights(layers), "weight")}`,
    );
  let signal = inputs.flatMap((input, at) =>
    embedding
      ? learntUnits(sql, input, embedding.lookups[at], values[at])
      : plainUnits(sql, input, values[at]),
  );
  for (const { activation, weights } of layers) {
    const given = signal;
    signal = weights.map((neuron) => {
      const net = weightedSum(
        sql,
        Math.fround(neuron.at(-1)!),
        neuron.slice(0, -1).map(Math.fround),
        given,
      );
      return known(ACTIVATIONS[activation](sql, net));
    });
  }
  if (!growth) return signal;
  return [
    sql.number(
      "$0 * ($1 - 1)",
      growth.mean,
      modestExp(sql, applySql(sql, "min", signal[0], growth.most)),
    ),
    ...signal.slice(1),
  ];
}

function plainUnits(sql: SqlWriter, input: ModelInput, value: SqlTerm): SqlTerm[] {
  const isGap = sql.flag("$0 IS NULL", value);
  const units =
    input.type === "category"
      ? input.shares.map((share, at) =>
          sql.choose(
            [
              [sql.flag("$0 = $1", value, at), 1],
              [isGap, Math.fround(share)],
            ],
            0,
          ),
        )
      : [
          singleInSql(
            sql,
            standardScore(sql, applySql(sql, "coalesce", value, input.median), input, LARGEST_UNIT),
          ),
        ];
  return input.flagged ? [...units, sql.choose([[isGap, 1]], 0)] : units;
}

function learntUnits(
  sql: SqlWriter,
  input: ModelInput,
  { curve, rows }: Lookup,
  value: SqlTerm,
): SqlTerm[] {
  const columns = rows[0].map((_, at) => rows.map((row) => row[at]));
  if (!curve || input.type === "category")
    return columns.map((column) => entryAt(sql, value, column.map(Math.fround)));
  const { knots } = curve;
  const plain = standardScore(
    sql,
    input.flagged ? value : applySql(sql, "coalesce", value, input.median),
    curve,
    FARTHEST_SCORE,
  );
  // The sum drops what is too small to be squared.
  const score = sql.number(
    "$0 / sqrt(1 + $1 * $1 / $2)",
    plain,
    sql.number("$0 + 1e-50 - 1e-50", plain),
    CLIP * CLIP,
  );
  const starts = knots.slice(0, -1);
  const low = sql.choose(
    starts.map((_, at) => [
      at + 1 < starts.length
        ? sql.flag("$0 < $1", score, knots[at + 1])
        : sql.flag("$0 IS NOT NULL", score),
      at,
    ]),
  );
  const widths = starts.map((knot, at) => knots[at + 1] - knot);
  const way = sql.number(
    "($0 - $1) / $2",
    score,
    entryAt(sql, low, starts),
    entryAt(sql, low, widths),
  );
  const share = sql.number("coalesce($0 + $1 - $0, 0)", low, applySql(sql, "clamp", way, 0, 1));
  return columns.map((column) => {
    const rises = starts.map((_, at) => column[at + 1] - column[at]);
    const from = entryAt(sql, low, [...column.slice(0, starts.length), column.at(-1)!]);
    return singleInSql(sql, sql.number("$0 + $1 * $2", from, share, entryAt(sql, low, rises)));
  });
}
