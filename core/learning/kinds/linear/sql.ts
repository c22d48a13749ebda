import {
  entryAt,
  logisticInSql,
  type SqlTerm,
  type SqlWriter,
  standardScore,
} from "../../../formula";
import type { Model } from "../../model/model";
import { LARGEST_UNIT } from "../../model/units";
import type { LinearBody } from "./effects";

/** `createForward` in SQL. */
export function linearInSql(
  { inputs, output, intercepts, terms }: Model & LinearBody,
  sql: SqlWriter,
  values: readonly SqlTerm[],
): SqlTerm[] {
  return intercepts.map((intercept, place) => {
    const added = terms.flatMap(({ rows, limits }, at) => {
      const [input, own] = [inputs[at], rows.map((row) => row[place])];
      if (own.every((each) => each === 0)) return [];
      if (input.type === "category") return entryAt(sql, values[at], own);
      const score = standardScore(sql, values[at], input, LARGEST_UNIT, limits);
      return sql.number("coalesce($2 + $0 * $1, $3)", score, ...own);
    });
    const sum = sql.join("number", "+", [intercept, ...added]);
    return output.task === "multilabel" ? logisticInSql(sql, sum) : sum;
  });
}
