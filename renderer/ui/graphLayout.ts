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

/** Nodes of one size in columns, so that edges run from left to right. */
export function layOut(
  ids: number[],
  edges: { from: number; to: number }[],
  size: { width: number; height: number },
  spacing: GraphLabel,
): GraphLayout {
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
      return `C${middle} ${stops[at].y} ${middle} ${y} ${x} ${y}`;
    };
    return `M${stops[0].x} ${stops[0].y}${stops.slice(1).map(bend).join("")}`;
  }

  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  const corners = new Map(
    ids.map((id) => [id, { x: side(id, -1).x, y: centre(id).y - size.height / 2 }]),
  );
  return {
    width: Math.max(0, width),
    height: Math.max(0, height),
    corners,
    edges: edges.map(pathOf),
  };
}
