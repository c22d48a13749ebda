import { createLiveTest, valuesOf } from "../../analytics/columnTest";
import { notice, type Notice } from "../../base/notices";
import { numberColumn } from "../../data/columns";
import { alongRowNumbers } from "../../formula/formula";
import { type Batch, findField, withFields } from "../batch";
import type { SettingsOf } from "../definition/agentSchema";
import type { Report, Stage } from "./stage";

export function reversalAt(batch: Batch, index: number): Notice {
  const reason = "The time is earlier than that of the row before, so the window starts afresh.";
  return notice("time-reversed", reason, batch.placeOf(index));
}

/** Without a `time` of its own, a window counts rows, unless its size has a unit. */
export function windowStage(
  name: string,
  settings: SettingsOf<"window">,
  sourceTime: string | undefined,
  report: Report,
): Stage {
  const { value, lower, lowerCompare = "GE" } = settings;
  const time = settings.time || (Number.isNaN(Number(settings.window)) ? sourceTime : undefined);
  let current: Batch;
  const stated = {
    ...settings,
    lower: lower === undefined ? undefined : { threshold: lower, compare: lowerCompare },
  };
  const test = createLiveTest(time ? stated : alongRowNumbers(stated), (index) =>
    report(reversalAt(current, index)),
  );
  return {
    needs: time ? [value, time] : [value],
    adds: [name],
    process(batch) {
      current = batch;
      const { values } = valuesOf(findField(batch, value).column(), "numbers");
      const times = time
        ? valuesOf(findField(batch, time).column(), "numbers or dates")
        : { values: batch.rows };
      const flags = test(values, times);
      return withFields(batch, [
        [name, { at: (index) => flags[index] === 1, column: () => numberColumn(name, flags) }],
      ]);
    },
  };
}
