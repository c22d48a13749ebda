import { computed, type Ref, ref, watch } from "vue";
import type { ColumnInfo, Frame } from "../../../../core/data";
import type { ColumnRange, TableSummary } from "../../../../main/ipc/calls/data";
import { useStoredState } from "../../../project/autosave";
import { reportError } from "../../../ui/toasts";
import type { Latest } from "../../../ui/useLatest";
import { mostTelling, usualTime } from "../charts/usualColumns";
import { useChartData } from "../charts/useChartData";
import { useOpenTable } from "../table/openTable";
import { holdsNumbers } from "../words";
import {
  parseTimeSettings,
  sliderRange,
  type TestForm,
  type TimeSettings,
  usualWindow,
} from "./timeSettings";

const PIXELS = 1200;

interface TimeTests {
  settings: Ref<TimeSettings>;
  /** Undefined when time is the row number. */
  time: Ref<ColumnInfo | undefined>;
  times: Latest<unknown>;
  /** Of all the times, once that is known. */
  extent: Ref<ColumnRange | undefined>;
  zoom: Ref<{ from: number; to: number } | undefined>;
  /** Undefined while there is nothing to draw along. */
  frame: Ref<Frame | undefined>;
  addTest(): Promise<void>;
  chooseTime(column: string): void;
}

/** The time view's choices, which are kept in the project, and the stretch of time in view. */
export function useTimeTests(summary: () => TableSummary): TimeTests {
  const { item, session, charted, shownCount } = useOpenTable();
  const { state: settings, loaded } = useStoredState(item().id, "time", parseTimeSettings);
  const isLoaded = ref(false);
  loaded.then(() => {
    const isNew = settings.value.time === undefined && settings.value.tests.length === 0;
    const usual = usualTime(summary().columns);
    if (isNew && usual !== time.value) settings.value.time = usual?.name;
    isLoaded.value = true;
  }, reportError);

  const time = computed(() => {
    if (settings.value.time === "") return undefined;
    const usable = summary().columns.filter(({ type }) => type !== "text");
    return (
      usable.find(({ name }) => name === settings.value.time) ??
      usable.find(({ type }) => type === "date")
    );
  });
  const times = useChartData(
    "data.range",
    () => time.value && { view: charted.value, column: time.value.name },
  );
  const extent = computed((): ColumnRange | undefined => {
    if (!isLoaded.value) return undefined;
    const count = shownCount.value;
    if (!time.value) return { count, min: 0, max: count - 1, mean: count / 2, stepBack: undefined };
    return times.value.value?.input.column === time.value.name ? times.value.value.data : undefined;
  });

  const zoom: TimeTests["zoom"] = ref();
  const frame = computed(() => {
    const { count = 0, min = 0, max = 0, stepBack } = extent.value ?? {};
    if (count === 0 || stepBack !== undefined) return undefined;
    return { from: min, to: max > min ? max : min + 1, ...zoom.value, pixels: PIXELS };
  });

  function fittingWindow(): Pick<TestForm, "window" | "unit"> {
    const { min, max, count } = extent.value!;
    const onDates = time.value?.type === "date";
    return usualWindow((max - min) / (onDates ? 1000 : 1) || 1, count, onDates);
  }

  async function addTest(): Promise<void> {
    const used = new Set([time.value?.name, ...settings.value.tests.map(({ column }) => column)]);
    const numeric = mostTelling(summary().columns.filter(holdsNumbers));
    const column = numeric.find(({ name }) => !used.has(name)) ?? numeric.at(0);
    if (!column) return;
    const window = fittingWindow();
    const range = await session.call("data.range", { view: charted.value, column: column.name });
    const form = { test: "value", compare: "GT", absolute: false, allowResets: false } as const;
    settings.value.tests.push({
      ...form,
      ...window,
      column: column.name,
      threshold: usualThreshold(range),
    });
  }

  // A window measured along one time means nothing along another that the user chooses. A column
  // that is renamed, or deleted and brought back, must leave the windows alone.
  let isNewTime = false;
  let isFirstFrame = true;
  function chooseTime(column: string): void {
    isNewTime ||= column !== (time.value?.name ?? "");
    settings.value.time = column;
  }
  watch(
    () => JSON.stringify([charted.value.query, charted.value.only?.key]),
    () => (zoom.value = undefined),
  );
  watch(time, (now, before) => now?.name !== before?.name && (zoom.value = undefined));
  watch(frame, async () => {
    // A column that was just added takes a moment to arrive.
    const isAlongChosen = settings.value.time === (time.value?.name ?? "");
    if (!frame.value || !(isFirstFrame || (isNewTime && isAlongChosen))) return;
    if (isNewTime) for (const test of settings.value.tests) Object.assign(test, fittingWindow());
    isNewTime = isFirstFrame = false;
    if (settings.value.tests.length === 0) await addTest();
  });

  return { settings, time, times, extent, zoom, frame, addTest, chooseTime };
}

/** The mean, on a step of the slider. */
export function usualThreshold({ count, min, max, mean }: ColumnRange): number {
  if (count === 0) return 0;
  const { step } = sliderRange(min, max);
  return Number((Math.round(mean / step) * step).toPrecision(15));
}
