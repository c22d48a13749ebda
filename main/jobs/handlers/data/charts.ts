import { testColumn, valuesOf } from "../../../../core/analytics";
import { ReckonError } from "../../../../core/base";
import type { Column, NumericColumn, Table } from "../../../../core/data";
import {
  combineMarks,
  correlationsOf,
  findColumn,
  firstStepBack,
  marksOf,
  Moments,
  profileColumn,
  scatterOf,
  selectRows,
  stretchesOf,
  thinLine,
  withoutRepeatedHours,
} from "../../../../core/data";
import type { TableView } from "../../../ipc/calls/data";
import { type Context, type DataHandlers, openTable, openView } from "./openTables";

const MOST_POINTS = 4000;

export const chartHandlers: DataHandlers<`data.${"profile" | "scatter" | "correlations" | "range" | "line" | "windows"}`> =
  {
    async "data.profile"({ view, column }, context) {
      const { table, shown } = await openShown(context, view);
      return profileColumn(shown(findColumn(table, column)));
    },
    async "data.scatter"({ view, x, y, classes }, context) {
      const { table, shown, rows } = await openShown(context, view);
      const [across, up] = [x, y].map((name) => shown(numeric(table, name)));
      const colouring = classes === undefined ? undefined : shown(findColumn(table, classes));
      const scatter = scatterOf(across, up, colouring, MOST_POINTS);
      for (const { points } of scatter.groups)
        for (const point of points) point.row = rows[point.row];
      return scatter;
    },
    async "data.correlations"({ view, focus }, context) {
      const { table, shown } = await openShown(context, view);
      const columns = table.columns
        .filter(
          (column): column is NumericColumn =>
            column.type === "integer" || column.type === "number",
        )
        .map(shown);
      return correlationsOf(
        columns,
        columns.find(({ name }) => name === focus),
      );
    },
    async "data.range"({ version, column }, context) {
      const shown = numeric(await openTable(context, version), column);
      const { count, min, max, mean } = new Moments().addAll(shown.values);
      return { count, min, max, mean, stepBack: firstStepBack(drawn(shown)!) };
    },
    async "data.line"({ version, column, time, frame }, context) {
      const table = await openTable(context, version);
      return thinLine(numeric(table, column).values, drawn(timesOf(table, time)), frame);
    },
    async "data.windows"({ version, time, frame, tests, combine, ends }, context) {
      const table = await openTable(context, version);
      const times = timesOf(table, time);
      const axis = drawn(times);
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
          "error" in outcome ? outcome : stretchesOf(outcome, axis, frame),
        ),
        combined:
          marks.length === tests.length
            ? stretchesOf(combineMarks(marks, combine), axis, frame)
            : undefined,
      };
    },
  };

/** `shown` cuts a column of `table` down to `rows`, which are those of the view. */
async function openShown(
  context: Context,
  view: TableView,
): Promise<{ table: Table; rows: Int32Array; shown<Kind extends Column>(column: Kind): Kind }> {
  const { table, order: rows } = await openView(context, view, "charted");
  const shown = <Kind extends Column>(column: Kind): Kind =>
    rows.length === table.rowCount && !view.only && !view.query.sort
      ? column
      : (selectRows({ ...table, columns: [column] }, rows).columns[0] as Kind);
  return { table, rows, shown };
}

function numeric(table: Table, name: string): NumericColumn {
  const column = findColumn(table, name);
  return { ...column, values: valuesOf(column, "numbers or dates").values } as NumericColumn;
}

function timesOf(table: Table, name: string | undefined): NumericColumn | undefined {
  return name === undefined ? undefined : numeric(table, name);
}

function drawn(times: NumericColumn | undefined): Float64Array | undefined {
  return times?.type === "date" ? withoutRepeatedHours(times.values) : times?.values;
}
