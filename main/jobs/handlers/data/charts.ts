import { numbersOf, testColumn } from "../../../../core/analytics/columnTest";
import { ReckonError } from "../../../../core/base/errors";
import { findColumn } from "../../../../core/data/columns";
import { correlationsOf } from "../../../../core/data/explore/correlation";
import { profileColumn } from "../../../../core/data/explore/profile";
import { scatterOf } from "../../../../core/data/explore/scatter";
import {
  combineMarks,
  firstStepBack,
  marksOf,
  stretchesOf,
  thinLine,
} from "../../../../core/data/explore/thinning";
import { Moments } from "../../../../core/data/series/moments";
import type { NumericColumn, Table } from "../../../../core/data/table";
import { type DataHandlers, openTable } from "./openTables";

const MOST_POINTS = 4000;

export const chartHandlers: DataHandlers<`data.${"profile" | "scatter" | "correlations" | "range" | "line" | "windows"}`> =
  {
    async "data.profile"({ version, column }, context) {
      return profileColumn(findColumn(await openTable(context, version), column));
    },
    async "data.scatter"({ version, x, y, classes }, context) {
      const table = await openTable(context, version);
      const colouring = classes === undefined ? undefined : findColumn(table, classes);
      return scatterOf(numeric(table, x), numeric(table, y), colouring, MOST_POINTS);
    },
    async "data.correlations"({ version, focus }, context) {
      const columns = (await openTable(context, version)).columns.filter(
        (column): column is NumericColumn => column.type === "integer" || column.type === "number",
      );
      return correlationsOf(
        columns,
        columns.find(({ name }) => name === focus),
      );
    },
    async "data.range"({ version, column }, context) {
      const { values } = numeric(await openTable(context, version), column);
      const { count, min, max, mean } = new Moments().addAll(values);
      return { count, min, max, mean, stepBack: firstStepBack(values) };
    },
    async "data.line"({ version, column, time, frame }, context) {
      const table = await openTable(context, version);
      return thinLine(numeric(table, column).values, timesOf(table, time)?.values, frame);
    },
    async "data.windows"({ version, time, frame, tests, combine, ends }, context) {
      const table = await openTable(context, version);
      const times = timesOf(table, time);
      // Each test is remembered, so that dragging one threshold or zooming runs no other again.
      const outcomes = await Promise.all(
        tests.map((test, index) =>
          context.remember(`test ${index}`, JSON.stringify([version, time, test, ends]), () => {
            try {
              return marksOf(
                testColumn(findColumn(table, test.column), times, test, ends),
                table.rowCount,
              );
            } catch (error) {
              if (error instanceof ReckonError) return { error: error.message };
              throw error;
            }
          }),
        ),
      );
      const marks = outcomes.filter((outcome) => outcome instanceof Uint8Array);
      return {
        tests: outcomes.map((outcome) =>
          "error" in outcome ? outcome : stretchesOf(outcome, times?.values, frame),
        ),
        combined:
          marks.length === tests.length
            ? stretchesOf(combineMarks(marks, combine), times?.values, frame)
            : undefined,
      };
    },
  };

function numeric(table: Table, name: string): NumericColumn {
  const column = findColumn(table, name);
  return { ...column, values: numbersOf(column, "numbers or dates") } as NumericColumn;
}

function timesOf(table: Table, name: string | undefined): NumericColumn | undefined {
  return name === undefined ? undefined : numeric(table, name);
}
