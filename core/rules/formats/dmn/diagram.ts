import { ReckonError } from "../../../base";
import { tag } from "./tags";

const BOX = { width: 180, height: 60 };

/** A decision or an input, as the diagram shows it. */
export interface Node {
  id: string;
  name: string;
  needs: Set<Node>;
  isInput?: boolean;
}

/** Inputs at the bottom, and each decision above all that it needs. */
export function diagram(nodes: Node[]): string[] {
  const levels = new Map<Node, number>();
  const levelOf = (node: Node): number => {
    if (levels.get(node) === -1)
      throw new ReckonError(
        `The table for ${node.name} depends on itself, which DMN does not allow.`,
      );
    if (!levels.has(node)) {
      levels.set(node, -1);
      levels.set(node, Math.max(-1, ...[...node.needs].map(levelOf)) + 1);
    }
    return levels.get(node)!;
  };
  const top = Math.max(...nodes.map(levelOf));
  const filled: number[] = [];
  const corners = new Map(
    nodes.map((node) => {
      const level = levelOf(node);
      filled[level] = (filled[level] ?? -1) + 1;
      return [node, { x: 160 + 220 * filled[level], y: 80 + 160 * (top - level) }];
    }),
  );
  const point = (node: Node, down: number): string[] => {
    const { x, y } = corners.get(node)!;
    return tag("di:waypoint", { x: x + BOX.width / 2, y: y + down });
  };
  const shapes = nodes.flatMap((node) => [
    ...tag(
      "dmndi:DMNShape",
      { id: `${node.id}_shape`, dmnElementRef: node.id },
      tag("dc:Bounds", { ...BOX, ...corners.get(node) }),
    ),
    ...[...node.needs].flatMap((need) =>
      tag(
        "dmndi:DMNEdge",
        { id: `${node.id}_${need.id}_edge`, dmnElementRef: `${node.id}_needs_${need.id}` },
        [...point(need, 0), ...point(node, BOX.height)],
      ),
    ),
  ]);
  return tag("dmndi:DMNDI", {}, tag("dmndi:DMNDiagram", { id: "diagram" }, shapes));
}
