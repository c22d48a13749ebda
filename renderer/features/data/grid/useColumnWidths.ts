import { computed, reactive, type Ref } from "vue";
import { clamp, sum } from "../../../../core/base";
import type { ShownColumn } from "../../../../core/data";

/** Just over a digit's, so that no long key is cut. */
const CHARACTER_WIDTH = 8.6;

const NARROWEST = 76;

const fitted = ({ characters }: ShownColumn, nameWidth: number, least: number): number =>
  Math.ceil(clamp(Math.max(nameWidth + 44, characters * CHARACTER_WIDTH + 24), least, 320));

function tightWidths(columns: readonly ShownColumn[]): number[] {
  const pen = document.createElement("canvas").getContext("2d")!;
  const { fontSize, fontFamily } = getComputedStyle(document.body);
  pen.font = `600 ${fontSize} ${fontFamily}`;
  return columns.map((column) =>
    fitted(
      column,
      pen.measureText(column.name).width + 2,
      column.role === "input" ? NARROWEST : 112,
    ),
  );
}

/**
 * Widths that fit the values, until the user drags a column's edge. Narrow columns give up their
 * spare width if that brings all into `room`.
 */
export function useColumnWidths(
  columns: () => readonly ShownColumn[],
  room: () => number,
): {
  widths: Ref<number[]>;
  startResizing(event: PointerEvent, index: number): void;
} {
  const chosen = reactive(new Map<string, number>());
  const usual = computed(() => {
    const wide = columns().map((column) => fitted(column, column.name.length * 7.8, 124));
    const most = sum(wide);
    if (most <= room() || wide.length * NARROWEST > room()) return wide;
    const tight = tightWidths(columns()).map((width, at) => Math.min(width, wide[at]));
    const least = sum(tight);
    if (least > room()) return wide;
    const share = (room() - least) / (most - least);
    return tight.map((width, at) => Math.floor(width + share * (wide[at] - width)));
  });
  const widths = computed(() =>
    columns().map(({ name }, at) => chosen.get(name) ?? usual.value[at]),
  );

  function startResizing(event: PointerEvent, index: number): void {
    const handle = event.currentTarget as HTMLElement;
    const { name } = columns()[index];
    const start = event.clientX - widths.value[index];
    handle.setPointerCapture(event.pointerId);
    handle.onpointermove = ({ clientX }) => chosen.set(name, clamp(clientX - start, 64, 1200));
    handle.onlostpointercapture = () => (handle.onpointermove = null);
  }

  return { widths, startResizing };
}
