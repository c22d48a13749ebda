import { type GraphLabel, graphlib, layout } from "@dagrejs/dagre";
import type { Point } from "./drawing";

export interface GraphLayout {
  width: number;
  height: number;
  /** The top left corner of each node, by id. */
  corners: Map<number, Point>;
  /** SVG paths. */
  edges: string[];
}

/** Nodes of one size in columns, so that edges run from left to right, or if `isUpright` in rows. */
export function layOut(
  ids: number[],
  edges: { from: number; to: number }[],
  node: { width: number; height: number },
  spacing: GraphLabel,
  isUpright = false,
): GraphLayout {
  const turned = (x: number, y: number): [number, number] => (isUpright ? [y, x] : [x, y]);
  const [along, across] = turned(node.width, node.height);
  const size = { width: along, height: across };
  const spot = (x: number, y: number): string => turned(x, y).join(" ");
  const graph = new graphlib.Graph();
  graph.setGraph({ rankdir: "LR", ...spacing });
  for (const id of ids) graph.setNode(`${id}`, { ...size });
  for (const { from, to } of edges) graph.setEdge(`${from}`, `${to}`, {});
  layout(graph);
  const centre = (id: number): Point => graph.node(`${id}`) as Point;
  const side = (id: number, sign: number): Point => ({
    x: centre(id).x + (sign * size.width) / 2,
    y: centre(id).y,
  });

  /** It runs level through each column that it passes, and bends only between columns. */
  function pathOf({ from, to }: { from: number; to: number }): string {
    const { points } = graph.edge(`${from}`, `${to}`) as { points: Point[] };
    const passed = points.slice(1, -1).filter((_, at) => at % 2 === 1);
    const stops = [
      side(from, 1),
      ...passed.flatMap(({ x, y }) =>
        [-1, 1].map((sign) => ({ x: x + (sign * size.width) / 2, y })),
      ),
      side(to, -1),
    ];
    const bend = ({ x, y }: Point, at: number): string => {
      const middle = (stops[at].x + x) / 2;
      return `C${spot(middle, stops[at].y)} ${spot(middle, y)} ${spot(x, y)}`;
    };
    return `M${spot(stops[0].x, stops[0].y)}${stops.slice(1).map(bend).join("")}`;
  }

  const whole = graph.graph() as { width?: number; height?: number };
  const [width, height] = turned(whole.width ?? 0, whole.height ?? 0);
  const corners = new Map(
    ids.map((id) => {
      const [x, y] = turned(side(id, -1).x, centre(id).y - across / 2);
      return [id, { x, y }];
    }),
  );
  return {
    width: Math.max(0, width),
    height: Math.max(0, height),
    corners,
    edges: edges.map(pathOf),
  };
}
