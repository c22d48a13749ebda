import { reactive, type Ref, watch } from "vue";

export interface Point {
  x: number;
  y: number;
}

export const ARROWS = new Map<string, Point>([
  ["ArrowLeft", { x: -1, y: 0 }],
  ["ArrowRight", { x: 1, y: 0 }],
  ["ArrowUp", { x: 0, y: -1 }],
  ["ArrowDown", { x: 0, y: 1 }],
]);

export function shorten(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

/** Follows a pointer from its press to its release, in the coordinates of `svg`. */
export function followDrag(
  svg: SVGSVGElement,
  move: (to: Point) => void,
  release?: () => void,
): void {
  const ended = new AbortController();
  const { signal } = ended;
  addEventListener("pointermove", (event) => move(pointIn(svg, event)), { signal });
  for (const type of ["pointerup", "pointercancel"])
    addEventListener(type, () => ended.abort(), { signal });
  signal.addEventListener("abort", () => release?.());
}

export function pointIn(svg: SVGSVGElement, { clientX, clientY }: MouseEvent): Point {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM()?.inverse());
  return { x, y };
}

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
