import { ReckonError } from "../base/errors";
import type { WindowTestSettings } from "../formula/formula";
import type { WindowRunner } from "../formula/operations";
import { resolveTest } from "./columnTest";
import { RELATIVE_TOLERANCE } from "./judges";
import { parseDuration } from "./units";
import { findWindows } from "./windows";

/**
 * `testColumn` with `ends`, for rows that come a few at a time. It keeps only the latest window.
 * Where time goes back, it tells `onReversal` the row and starts afresh.
 */
export function createLiveTest(
  settings: WindowTestSettings,
  onReversal: (index: number) => void,
): WindowRunner {
  resolveTest(settings, true);
  if (parseDuration(settings.window, true) < 0)
    throw new ReckonError("A window cannot be negative.");
  let kept = { values: new Float64Array(0), times: new Float64Array(0) };
  let origin = NaN;
  let began = NaN;

  return (fresh, { values: given, isDate: onDates = false }) => {
    const size = parseDuration(settings.window, onDates);
    const test = resolveTest(settings, onDates);
    const flags = new Float64Array(fresh.length);
    for (let next = 0; next < fresh.length;) {
      const first = next;
      const old = kept.times.length;
      const [values, times] = [kept.values, kept.times].map((part) => {
        const longer = new Float64Array(old + fresh.length - first);
        longer.set(part);
        return longer;
      });
      const indices = new Int32Array(fresh.length - first);
      let count = old;
      for (; next < fresh.length; next++) {
        if (Number.isNaN(origin)) origin = given[next];
        if (!Number.isFinite(fresh[next]) || !Number.isFinite(given[next])) continue;
        const moment = onDates ? (given[next] - origin) / 1000 : given[next];
        if (count > 0 && moment < times[count - 1]) break;
        if (count === 0) began = moment;
        indices[count - old] = next;
        values[count] = fresh[next];
        times[count++] = moment;
      }
      const readings = { values: values.subarray(0, count), times: times.subarray(0, count) };
      for (const end of findWindows({ ...readings, began }, size, test, true))
        if (end >= old) flags[indices[end - old]] = 1;
      const isReversed = next < fresh.length;
      if (isReversed) onReversal(next);
      const from = isReversed ? count : oldestNeeded(readings.times, size);
      kept = { values: values.slice(from, count), times: times.slice(from, count) };
    }
    return flags;
  };
}

/** The monotonic test looks up to two rows behind a window. */
function oldestNeeded(times: Float64Array, size: number): number {
  const earliest = times[times.length - 1] - size * (1 + 2 * RELATIVE_TOLERANCE);
  return Math.max(0, times.findLastIndex((time) => time < earliest) - 2);
}
