import { numbersOf } from "../../analytics/columnTest";
import { createLiveTest } from "../../analytics/liveTest";
import { addTimeOfDay } from "../../analytics/timeOfDay";
import { numberColumn } from "../../data/columns";
import { conformColumn } from "../../data/conform";
import type { Derivation } from "../../data/preparation";
import { applyBinary, applyUnary } from "../../data/series/operations";
import type { Column, ColumnInfo } from "../../data/table";
import { type Batch, findField } from "../batch";
import type { Report } from "./stage";
import { reversalAt } from "./window";

type Live<Result> = (batch: Batch) => Result;

/** Prepares a model's input batch after batch, remembering the earlier rows that it depends on. */
export function liveColumn(info: ColumnInfo, report: Report): Live<Column> {
  const { name, preparation } = info;
  const derive = preparation?.derived && liveDerivation(name, preparation.derived, report);
  return (batch) => {
    const given = batch.fields.get(name)?.column();
    // A project's table holds its derived columns already.
    if (derive && !given?.preparation?.derived) return derive(batch);
    const columns = [given ?? findField(batch, name).column()];
    return conformColumn({ rowCount: batch.rows.length, columns }, info);
  };
}

function liveDerivation(name: string, derived: Derivation, report: Report): Live<Column> {
  if (derived.kind === "binary" && typeof derived.operand !== "number") {
    const [days, times] = [derived.source, derived.operand];
    if (days.type === "date" && derived.operation === "add") {
      const [daysOf, timesOf] = [days, times].map((info) => liveColumn(info, report));
      return (batch) => ({ ...addTimeOfDay(daysOf(batch), timesOf(batch)), name });
    }
  }
  const values = liveValues(derived, report);
  return (batch) => numberColumn(name, values(batch));
}

function liveValues(derived: Derivation, report: Report): Live<Float64Array> {
  const numbers = (info: ColumnInfo): Live<Float64Array> => {
    const column = liveColumn(info, report);
    return (batch) => numbersOf(column(batch), "numbers");
  };
  if (derived.kind === "window") return liveWindows(derived, report);
  const source = numbers(derived.source);
  if (derived.kind === "unary") return (batch) => applyUnary(derived.operation, source(batch));
  if (derived.kind === "binary") {
    const { operation, operand } = derived;
    const other = typeof operand === "number" ? (): number => operand : numbers(operand);
    return (batch) => applyBinary(operation, source(batch), other(batch));
  }
  let previous = NaN;
  return (batch) =>
    source(batch).map((value) => {
      const step = value - previous;
      previous = value;
      return step;
    });
}

function liveWindows(
  { tests, combine }: Extract<Derivation, { kind: "window" }>,
  report: Report,
): Live<Float64Array> {
  let current: Batch;
  const parts = tests.map(({ source, time, ...settings }): Live<Float64Array> => {
    const [values, times] = [liveColumn(source, report), time && liveColumn(time, report)];
    const test = createLiveTest(settings, (index) => report(reversalAt(current, index)));
    return (batch) => test(values(batch), times?.(batch) ?? batch.rows);
  });
  const merge = combine === "union" ? Math.max : Math.min;
  return (batch) => {
    current = batch;
    return parts
      .map((part) => part(batch))
      .reduce((all, flags) => all.map((flag, at) => merge(flag, flags[at])));
  };
}
