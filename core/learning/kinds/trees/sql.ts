import {
  applySql,
  entryAt,
  logisticInSql,
  modestExp,
  numberList,
  sumAt,
  singleInSql,
  type SqlTerm,
  type SqlWriter,
  sumInOrder,
} from "../../../formula";
import { scoreNames } from "../../model/model";
import type { TreesModel } from "./body";
import { LEAF, NEARLY_ZERO, type Tree, type View } from "./nodes";

/** `createForward` in SQL. */
export function treesInSql(
  { start, views, trees, link, source, output }: TreesModel,
  sql: SqlWriter,
  values: readonly SqlTerm[],
): SqlTerm[] {
  const features = [...values, ...views.map((view) => viewInSql(sql, view, values[view.input]))];
  const width = start.length;
  const isSingle = source === "XGBoost";
  // Where there are lists, a tree is written once for all its margins.
  const lists =
    sql.dialect.patterns.sum &&
    width > 1 &&
    !isSingle &&
    trees.every(({ margin }) => margin === undefined)
      ? trees.map((tree) =>
          treeInSql(sql, tree, features, (leaf) =>
            numberList(sql, tree.values.slice(leaf * width, (leaf + 1) * width)),
          ),
        )
      : undefined;

  function sumOf(first: number, margin: number): SqlTerm {
    if (lists) return sumAt(sql, first, lists, margin);
    const added = trees
      .filter((tree) => (tree.margin ?? margin) === margin)
      .map((tree) =>
        treeInSql(sql, tree, features, (leaf) =>
          sql.term(tree.values[tree.margin === undefined ? leaf * width + margin : leaf]),
        ),
      );
    if (!isSingle) return sumInOrder(sql, first, added);
    return added.reduce(
      (sum, part) => singleInSql(sql, sql.number("$0 + $1", sum, part)),
      sql.term(Math.fround(first)),
    );
  }

  const outputs = start.map((first, margin) => {
    const sum = sumOf(first, margin);
    if (!link) return sum;
    return sql.number(
      "$0 + $1",
      (link.name === "exp" ? modestExp : logisticInSql)(sql, sum),
      link.shifts?.[margin] ?? 0,
    );
  });
  return outputs.length < scoreNames(output).length ? [sql.term(0), ...outputs] : outputs;
}

function viewInSql(sql: SqlWriter, { reads }: View, value: SqlTerm): SqlTerm {
  if (typeof reads !== "string") return entryAt(sql, value, reads);
  return reads === "whole"
    ? applySql(sql, "trunc", value)
    : sql.where(sql.flag("abs($0) > $1", value, NEARLY_ZERO), value);
}

/** The deeper side of each split continues its CASE, so the nesting grows with the logarithm of the leaves. */
function treeInSql(
  sql: SqlWriter,
  { nodes, cuts }: Tree,
  features: readonly SqlTerm[],
  valueOf: (leaf: number) => SqlTerm,
): SqlTerm {
  let [node, split, leaf] = [0, 0, 0];
  function next(): { term: SqlTerm; depth: number } {
    const ask = nodes[node++];
    if (ask === LEAF) return { term: valueOf(leaf++), depth: 0 };
    const [x, cut, areGapsLeft] = [features[ask >> 1], cuts[split++], ask % 2 === 1];
    const [left, right] = [next(), next()];
    const isLeftFirst = left.depth === right.depth ? !areGapsLeft : left.depth < right.depth;
    const [first, second] = isLeftFirst ? [left, right] : [right, left];
    // Neither test is true of a gap.
    const isKnownToGo = (isLeft: boolean): SqlTerm => {
      if (typeof cut === "number") return sql.flag(isLeft ? "$0 <= $1" : "$0 > $1", x, cut);
      return isLeft
        ? sql.isIn(x, cut)
        : sql.flag(cut.length > 0 ? "NOT $0" : "$1 IS NOT NULL", sql.isIn(x, cut), x);
    };
    const test =
      isLeftFirst === areGapsLeft && !x.isKnown
        ? sql.flag("$0 IS NOT TRUE", isKnownToGo(!isLeftFirst))
        : isKnownToGo(isLeftFirst);
    return {
      term: sql.choose([[test, first.term]], second.term),
      depth: Math.max(first.depth + 1, second.depth),
    };
  }
  return next().term;
}
