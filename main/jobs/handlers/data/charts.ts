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
import { splitData } from "../../../../core/usecases";
import type { TableView } from "../../../ipc/calls/data";
import { type Context, type DataHandlers, openView } from "./openTables";

const MOST_POINTS = 4000;

export const chartHandlers = {
  async "data.profile"({ view, column }, context) {
    const { table, shown } = await openShown(context, view);
    return profileColumn(shown(findColumn(table, column)));
  },
  async "data.split"({ view, outcome, column = outcome.column }, context) {
    const { table, shown, rows } = await openShown(context, view);
    const names = [...new Set([outcome.column, column])];
    const columns = names.map((name) => shown(findColumn(table, name)));
    return splitData({ rowCount: rows.length, columns }, outcome, table);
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
        (column): column is NumericColumn => column.type === "integer" || column.type === "number",
      )
      .map(shown);
    return correlationsOf(
      columns,
      columns.find(({ name }) => name === focus),
    );
  },
  async "data.range"({ view, column }, context) {
    const { table, shown, rows } = await openShown(context, view);
    const cut = shown(numeric(table, column));
    const { count, min, max, mean } = new Moments().addAll(cut.values);
    const back = firstStepBack(drawn(cut)!);
    return { count, min, max, mean, stepBack: back === undefined ? undefined : rows[back] };
  },
  async "data.line"({ view, column, time, frame }, context) {
    const { table, shown } = await openShown(context, view);
    const times = time === undefined ? undefined : shown(numeric(table, time));
    return thinLine(shown(numeric(table, column)).values, drawn(times), frame);
  },
  async "data.windows"({ view, time, frame, tests, combine, ends }, context) {
    const { table, shown, rows } = await openShown(context, view);
    const times = time === undefined ? undefined : shown(numeric(table, time));
    const asked = [view.version, view.query, view.only?.key, time, ends];
    const axis = drawn(times);
    // Each test is remembered, so that dragging one threshold or zooming runs no other again.
    const outcomes = await Promise.all(
      tests.map((test, index) =>
        context.remember(`test ${index}`, JSON.stringify([asked, test]), () => {
          try {
            return marksOf(
              testColumn(shown(findColumn(table, test.column)), times, test, ends),
              rows.length,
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
} satisfies Partial<DataHandlers>;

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

function drawn(times: NumericColumn | undefined): Float64Array | undefined {
  return times?.type === "date" ? withoutRepeatedHours(times.values) : times?.values;
}
