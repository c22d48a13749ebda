import { reactive, type Ref, watch } from "vue";

/** An element's size in pixels. It keeps its last size while it is hidden. */
export function useSize(element: Readonly<Ref<Element | null>>): { width: number; height: number } {
  const size = reactive({ width: 300, height: 200 });
  const observer = new ResizeObserver(([{ contentRect }]) => {
    const { width, height } = contentRect;
    if (width > 0 && height > 0) Object.assign(size, { width, height });
  });
  watch(element, (shown, _, onCleanup) => {
    if (shown) observer.observe(shown);
    onCleanup(() => observer.disconnect());
  });
  return size;
}
