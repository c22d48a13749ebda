// A recipe goes on reading the same columns after its tables have renamed them.
import { namesAfter, partnersOf } from "./catalog";
import type { ColumnPair, Recipe, SqlName, Step, TableKey } from "./stepSchema";

/** A table's columns, by the names that the recipe knew and, in the same order, by their present ones. */
export interface Heading {
  then: string[];
  now: string[];
}

type Follow = (name: string) => string;

function followerOf({ then, now }: Heading): Follow {
  const names = new Map(then.map((name, at) => [name, now.at(at)]));
  return (name) => names.get(name) ?? name;
}

export function followRenames(
  { start, steps }: Recipe,
  headingOf: (table: TableKey) => Heading,
): Recipe {
  let own: Heading = "table" in start ? headingOf(start.table) : { then: [], now: [] };
  return {
    start:
      "table" in start
        ? start
        : {
            ...start,
            names: start.names.map((each) => withFormerNames(each, headingOf(each.table))),
          },
    steps: steps.map((step) => {
      const other = "table" in step ? headingOf(step.table) : own;
      const followed = followStep(step, own, other);
      own = {
        then: namesAfter(step, own.then, other.then),
        now: namesAfter(followed, own.now, other.now),
      };
      return followed;
    }),
  };
}

/** A query's text is not rewritten: it is given its columns under the names that it uses. */
function withFormerNames({ name, table, columns = [] }: SqlName, { then, now }: Heading): SqlName {
  const inSql = new Map(columns.map(([used, known]) => [known, used]));
  const former = then
    .map((known, at): ColumnPair => [inSql.get(known) ?? known, now[at]])
    .filter(([used, present]) => used !== present);
  return { name, table, ...(former.length > 0 && { columns: former }) };
}

function followStep(step: Step, ownHeading: Heading, otherHeading: Heading): Step {
  const [own, other] = [ownHeading, otherHeading].map(followerOf);
  const pair = ([left, right]: ColumnPair): ColumnPair => [own(left), other(right)];
  const inColumn = <Holder extends { column?: string }>(holder: Holder): Holder =>
    holder.column === undefined ? holder : { ...holder, column: own(holder.column) };
  switch (step.kind) {
    case "filter":
      return { ...step, filters: step.filters.map(inColumn) };
    case "bin":
      return inColumn(step);
    case "group":
      return { ...step, by: step.by.map(own), summaries: step.summaries.map(inColumn) };
    case "pivot":
      return { ...inColumn(step), by: step.by.map(own), across: own(step.across) };
    case "unpivot":
    case "distinct":
      return step.columns ? { ...step, columns: step.columns.map(own) } : step;
    case "join":
      return {
        ...step,
        on: step.on.map(pair),
        ...(step.columns && { columns: step.columns.map(other) }),
      };
    case "append": {
      const pairs = partnersOf(ownHeading.then, otherHeading.then, step.pairs)
        .flatMap((partner, at) =>
          partner === undefined ? [] : [pair([ownHeading.then[at], partner])],
        )
        .filter(([left, right]) => left !== right);
      return { kind: "append", table: step.table, ...(pairs.length > 0 && { pairs }) };
    }
  }
}
