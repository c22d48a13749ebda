// A recipe goes on reading the same columns after its tables have renamed them.
import { foldName, namesAfter, partnersOf } from "./catalog";
import { wordsOf } from "./sqlText";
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
      own = headingAfter(step, followed, own, other);
      return followed;
    }),
  };
}

/** A name that no column has. */
const MARK = "\0marked\0";

/**
 * What a recipe does with a column of one of its tables, to complete a sentence about the table
 * that it makes. The recipe must have the present names, which `namesOf` gives.
 */
export function useOfColumn(
  { start, steps }: Recipe,
  namesOf: (table: TableKey) => string[],
  table: TableKey,
  column: string,
): string | undefined {
  const headingOf = (key: TableKey): Heading => ({
    then: namesOf(key),
    now: namesOf(key).map((name) => (key === table && name === column ? MARK : name)),
  });
  let own: Heading = "table" in start ? headingOf(start.table) : { then: [], now: [] };
  if ("sql" in start) {
    const words = wordsOf(start.sql);
    const takesAll =
      !words.includes("select") ||
      words.some((word, at) => word === "*" && /^(select|distinct|[,.])$/.test(words[at - 1]));
    for (const { columns = [] } of start.names.filter((each) => each.table === table)) {
      const inSql = columns.find(([, now]) => now === column)?.[0] ?? column;
      if (words.includes(foldName(inSql))) return "names it in its query";
      if (takesAll) own = headingOf(table);
    }
  }
  for (const [at, step] of steps.entries()) {
    const other = "table" in step ? headingOf(step.table) : own;
    const followed = followStep(step, own, other);
    if (step.kind !== "append" && JSON.stringify(followed).includes(JSON.stringify(MARK)))
      return `reads it in step ${at + 1}`;
    own = headingAfter(step, followed, own, other);
  }
  return own.now.includes(MARK) ? "takes it over, and loses it when it is refreshed" : undefined;
}

const headingAfter = (step: Step, followed: Step, own: Heading, other: Heading): Heading => ({
  then: namesAfter(step, own.then, other.then),
  now: namesAfter(followed, own.now, other.now),
});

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
