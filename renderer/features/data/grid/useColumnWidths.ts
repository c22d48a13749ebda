import { computed, reactive, type Ref } from "vue";
import { clamp } from "../../../../core/base";
import type { ShownColumn } from "../../../../core/data";

/** Just over a digit's, so that no long key is cut. */
const CHARACTER_WIDTH = 8.6;

/** Widths that fit the values, until the user drags a column's edge. */
export function useColumnWidths(columns: () => readonly ShownColumn[]): {
  widths: Ref<number[]>;
  startResizing(event: PointerEvent, index: number): void;
} {
  const chosen = reactive(new Map<string, number>());
  const fitted = ({ name, characters }: ShownColumn): number =>
    Math.round(
      clamp(Math.max(name.length * 7.8 + 44, characters * CHARACTER_WIDTH + 24), 124, 320),
    );
  const widths = computed(() =>
    columns().map((column) => chosen.get(column.name) ?? fitted(column)),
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
