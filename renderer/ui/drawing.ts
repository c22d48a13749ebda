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

/** The 1, 2 or 5 times a power of ten that cuts `span` into at most `count` parts. */
export function roundStep(span: number, count: number): number {
  const power = 10 ** Math.floor(Math.log10(span / count));
  return power * ([1, 2, 5].find((factor) => factor * power >= span / count) ?? 10);
}

export function ticksBetween(low: number, high: number, count: number): number[] {
  const step = roundStep(high - low, count);
  const first = Math.ceil(low / step);
  return Array.from(
    { length: Math.floor(high / step) - first + 1 },
    (_, at) => (first + at) * step,
  );
}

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
