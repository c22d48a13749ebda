import { computed, onBeforeUnmount, onMounted, reactive, type Ref, watch } from "vue";
import { clamp } from "../../../../core/base";
import type { Area } from "../../../../core/data";
import { columnAt, offsetShowing, ROW_HEIGHT, scrollScale } from "./geometry";

interface Layout {
  rows: number;
  edges: number[];
  /** The height of the header and the width of the row numbers, which never scroll. */
  header: number;
  gutter: number;
}

interface Viewport {
  /** `x` and `y` are offsets in the cells, which may be far larger than the scroll position. */
  view: { x: number; y: number; width: number; height: number };
  visible: Ref<Area>;
  reveal(row: number, column: number): void;
}

export function useViewport(scroller: Ref<HTMLElement | null>, layout: Ref<Layout>): Viewport {
  const view = reactive({ x: 0, y: 0, width: 0, height: 0 });
  const contentHeight = (): number => layout.value.rows * ROW_HEIGHT + layout.value.header;
  const scale = (): number => scrollScale(contentHeight(), view.height);
  const clampY = (y: number): number => clamp(y, 0, contentHeight() - view.height);
  /** The scroll position that stands for `view.y`, which is finer. */
  let knownTop = 0;

  function scrollTo(x: number, y: number): void {
    const element = scroller.value;
    if (!element || element.clientHeight === 0) return;
    view.y = clampY(y);
    element.scrollTo(x, view.y / scale());
    view.x = element.scrollLeft;
    knownTop = element.scrollTop;
  }

  function onScroll(): void {
    const { scrollLeft, scrollTop, scrollHeight, clientHeight } = scroller.value!;
    if (clientHeight === 0) return;
    view.x = scrollLeft;
    const isAtEnd = scrollTop + clientHeight >= scrollHeight - 1;
    if (scrollTop !== knownTop)
      view.y = clampY(isAtEnd ? Infinity : Math.round(scrollTop * scale()));
    knownTop = scrollTop;
  }

  /** The wheel moves by the same few rows however long the table is. */
  function onWheel(event: WheelEvent): void {
    if (scale() === 1 || event.ctrlKey || event.shiftKey) return;
    event.preventDefault();
    scrollTo(view.x + event.deltaX, view.y + event.deltaY);
  }

  const observer = new ResizeObserver(() => {
    const { clientWidth, clientHeight } = scroller.value!;
    if (clientHeight === 0) return; // hidden behind another tab
    view.width = clientWidth;
    view.height = clientHeight;
    scrollTo(view.x, view.y);
  });
  onMounted(() => {
    observer.observe(scroller.value!);
    scroller.value!.addEventListener("scroll", onScroll);
    scroller.value!.addEventListener("wheel", onWheel, { passive: false });
  });
  onBeforeUnmount(() => observer.disconnect());
  watch(layout, () => scrollTo(view.x, view.y), { flush: "post" });

  const visible = computed((before?: Area): Area => {
    const { rows, edges, header, gutter } = layout.value;
    const top = clamp(Math.floor(view.y / ROW_HEIGHT), 0, rows);
    const bottom = clamp(Math.ceil((view.y + view.height - header) / ROW_HEIGHT), top, rows);
    // One more column on each side, so that Tab can reach the controls in their headers.
    const left = Math.max(0, columnAt(edges, view.x) - 1);
    const right = Math.min(edges.length - 1, columnAt(edges, view.x + view.width - gutter) + 2);
    const area = { top, bottom, left, right };
    return JSON.stringify(area) === JSON.stringify(before) ? before! : area;
  });

  function reveal(row: number, column: number): void {
    const { edges, header, gutter } = layout.value;
    const top = row * ROW_HEIGHT;
    scrollTo(
      offsetShowing(view.x, view.width - gutter, edges[column], edges[column + 1]),
      row < 0 ? view.y : offsetShowing(view.y, view.height - header, top, top + ROW_HEIGHT),
    );
  }

  return { view, visible, reveal };
}
