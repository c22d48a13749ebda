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
