import { isDecimal } from "../../base";
import { filterOutput } from "../../spiking";
import { type Batch, type Field, findField, select } from "../batch";
import type { SettingsOf } from "../definition/agentSchema";
import type { Stage } from "./stage";

/** Passes the rows whose `values`, by default all numbers but the time, have stopped changing. */
export function filterStage(settings: SettingsOf<"filter">, time: string | undefined): Stage {
  const { values = [], limit = 0.01, forwardMany = true, waitForEquilibrium = true } = settings;
  const passes = filterOutput<number[]>({ limit, forwardMany, waitForEquilibrium });
  const watched = (batch: Batch): Field[] =>
    values.length > 0
      ? values.map((name) => findField(batch, name))
      : [...batch.fields].flatMap(([name, field]) => (name === time ? [] : [field]));
  const vectorAt = (fields: Field[], index: number): number[] => {
    const cells = fields.flatMap((field) => field.at(index));
    if (values.length === 0) return cells.filter(isDecimal).map(Number);
    return cells.map((cell) => Number(cell ?? NaN));
  };
  /** The row that the next is compared with. */
  let latest: number[] | undefined;
  let hasPassed = false;
  function judge(vector: number[]): boolean {
    const isPassed = (forwardMany || !hasPassed) && passes(vector);
    latest = isPassed ? undefined : vector;
    hasPassed ||= isPassed;
    return isPassed;
  }
  return {
    needs: values,
    adds: [],
    memory: {
      save: () => ({ latest, hasPassed }),
      restore(saved: { latest?: (number | null)[]; hasPassed: boolean }) {
        hasPassed = saved.hasPassed;
        if (saved.latest) judge(saved.latest.map((value) => value ?? NaN));
      },
    },
    process(batch) {
      const fields = watched(batch);
      const passed = [...batch.rows.keys()].filter((index) => judge(vectorAt(fields, index)));
      return select(batch, passed);
    },
  };
}
