import type { Network } from "../../../../core/spiking";
import type { Point } from "../../../ui/drawing";

export const RADIUS = 17;
const COLUMN = 170;
const ROW = 76;

/** Inputs at the left, and each neuron one column after its nearest source. `placed` overrules. */
export function layOut(
  { inputs, neurons, synapses }: Network,
  placed: Map<string, Point>,
): Map<string, Point> {
  const depths = new Map([...inputs.keys()].map((name) => [name, 0]));
  // A Map's loop also visits what is added during it, which makes this a breadth-first search.
  for (const [name, depth] of depths) {
    for (const { from, to } of synapses)
      if (from === name && !depths.has(to)) depths.set(to, depth + 1);
  }
  const names = [...inputs.keys(), ...neurons.keys()];
  const depthOf = (name: string): number => depths.get(name) ?? 1;
  const points = new Map([...placed].filter(([name]) => names.includes(name)));
  for (const name of names.filter((each) => !points.has(each))) {
    const column = names.filter((other) => depthOf(other) === depthOf(name));
    // Every other lone neuron is raised, so that a loop's way back passes clear of it.
    const raised = column.length === 1 && depthOf(name) > 0 && depthOf(name) % 2 === 0 ? 1 : 0;
    const point = {
      x: depthOf(name) * COLUMN,
      y: (column.indexOf(name) - (column.length - 1) / 2 - raised) * ROW,
    };
    while ([...points.values()].some((other) => distance(other, point) < 3 * RADIUS))
      point.y += ROW / 2;
    points.set(name, point);
  }
  return points;
}

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** A synapse's path from rim to rim. Each further `bow` curves it clear of its neighbours. */
export function synapsePath(source: Point, target: Point, bow: number): string {
  const [from, to] = [source, target].map(({ x, y }) => ({ x: x + RADIUS, y: y + RADIUS }));
  const length = distance(from, to);
  if (length < 1) {
    const reach = 44 + 14 * bow;
    return `M${from.x - 9} ${from.y - 15}c-20 ${-reach} 38 ${-reach} 19 -2`;
  }
  const aside = (28 * bow) / length;
  const bend = {
    x: (from.x + to.x) / 2 + (to.y - from.y) * aside,
    y: (from.y + to.y) / 2 - (to.x - from.x) * aside,
  };
  const rim = (end: Point): string => {
    const reach = distance(end, bend);
    const passesPort = bend.x - end.x > 0.9 * reach;
    const share = (RADIUS + (passesPort ? 7 : 3)) / reach;
    return `${end.x + (bend.x - end.x) * share} ${end.y + (bend.y - end.y) * share}`;
  };
  return `M${rim(from)}Q${bend.x} ${bend.y} ${rim(to)}`;
}
