import type { StoredAgent, StoredNode } from "../../../../core/agents";
import type { Change } from "../../../project/history";

const differs = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);
const namesOnlyIn = ({ nodes }: StoredAgent, other: StoredAgent): string =>
  nodes
    .flatMap(({ name }) => (other.nodes.some((node) => node.name === name) ? [] : name))
    .join(", ");

/** What Undo calls the step between two states of an agent. Many fields edit an agent in place. */
export function describeChange(
  before: StoredAgent,
  after: StoredAgent,
): Pick<Change, "title" | "gesture"> {
  const [added, removed] = [namesOnlyIn(after, before), namesOnlyIn(before, after)];
  if (added && removed) return { title: `Rename ${removed}` };
  if (added || removed) return { title: added ? `Add ${added}` : `Remove ${removed}` };
  const at = after.nodes.findIndex((node, index) => differs(node, before.nodes[index]));
  if (at >= 0) {
    const placeOf = ({ x, y }: StoredNode): number[] => [x, y];
    const isMoved = differs(placeOf(after.nodes[at]), placeOf(before.nodes[at]));
    const title = `${isMoved ? "Move" : "Change"} ${after.nodes[at].name}`;
    return { title, gesture: title };
  }
  const growth = Math.sign(after.links.length - before.links.length);
  const [longer, other] = growth < 0 ? [before, after] : [after, before];
  const link = longer.links.find((each, index) => differs(each, other.links[index]));
  const verb = ["Remove", "Change", "Add"][growth + 1];
  return { title: link ? `${verb} the link from ${link.from} to ${link.to}` : "Change the agent" };
}
