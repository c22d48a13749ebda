import type { StartWindow, WindowPast } from "../../analytics";
import { createLiveTest, latenessAt, valuesOf } from "../../analytics";
import { notice } from "../../base";
import { numberColumn } from "../../data";
import { alongRowNumbers } from "../../formula";
import { type Batch, findField, withFields } from "../batch";
import type { SettingsOf } from "../definition/agentSchema";
import type { Memory } from "../running/checkpoint";
import type { Report, Stage } from "./stage";

/** A node's window tests. `current` gives the batch that they are working on. */
export function liveWindows(
  report: Report,
  current: () => Pick<Batch, "placeOf">,
): { start: StartWindow; memory: Memory<WindowPast[]> } {
  const pasts: WindowPast[] = [];
  let kept: WindowPast[] = [];
  const reason = "The time is earlier than that of the row before, so the window starts afresh.";
  const onReversal = (index: number): void =>
    report(notice("time-reversed", reason, current().placeOf(index)));
  return {
    start(test) {
      pasts.push(kept.at(pasts.length) ?? { values: [], times: [] });
      return createLiveTest(test, onReversal, pasts.at(-1), latenessAt);
    },
    memory: {
      save: () =>
        (pasts.length > 0 ? pasts : kept).map((past) => ({
          ...past,
          values: Array.from(past.values),
          times: Array.from(past.times),
        })),
      restore(saved) {
        kept = saved;
        pasts.forEach((past, at) => Object.assign(past, saved[at]));
      },
    },
  };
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
  const { start, memory } = liveWindows(report, () => current);
  const stated = {
    ...settings,
    lower: lower === undefined ? undefined : { threshold: lower, compare: lowerCompare },
  };
  const test = start(time ? stated : alongRowNumbers(stated));
  return {
    needs: time ? [value, time] : [value],
    adds: [name],
    memory,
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
