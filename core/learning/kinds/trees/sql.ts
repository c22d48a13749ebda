import {
  applySql,
  entryAt,
  logisticInSql,
  modestExp,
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
  const outputs = start.map((first, margin) => {
    const added = trees.flatMap((tree) => {
      if (tree.margin === undefined)
        return treeInSql(sql, tree, features, (leaf) => tree.values[leaf * start.length + margin]);
      return tree.margin === margin
        ? treeInSql(sql, tree, features, (leaf) => tree.values[leaf])
        : [];
    });
    const sum =
      source === "XGBoost"
        ? added.reduce(
            (sum, part) => singleInSql(sql, sql.number("$0 + $1", sum, part)),
            sql.term(Math.fround(first)),
          )
        : sumInOrder(sql, first, added);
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
  valueOf: (leaf: number) => number,
): SqlTerm {
  let [node, split, leaf] = [0, 0, 0];
  function next(): { term: SqlTerm; depth: number } {
    const ask = nodes[node++];
    if (ask === LEAF) return { term: sql.term(valueOf(leaf++)), depth: 0 };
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
