import type { NodeType, StoredAgent, StoredNode } from "../../../../core/agents";
import { refuseLink } from "../../../../core/agents";
import { ReckonError } from "../../../../core/base";
import { useItems } from "../../../project/items";
import { isTest, NODE_TYPES } from "./nodeTypes";

export const COLUMN = 180;
export const MARGIN = 20;
const ROW = 70;

/** Adds a node in a free place: after `previous`, and linked from it if that is allowed. */
export function addNode(agent: StoredAgent, type: NodeType, previous?: StoredNode): StoredNode {
  const { initial, kind } = NODE_TYPES[type];
  let name: string = type;
  for (let copy = 2; agent.nodes.some((node) => node.name === name); copy++)
    name = `${type}${copy}`;
  const after = type === "source" || type === "timer" ? undefined : previous;
  const place = { x: after ? after.x + COLUMN : MARGIN, y: after?.y ?? MARGIN };
  const isInTheWay = ({ x, y }: StoredNode): boolean =>
    Math.abs(x - place.x) < COLUMN * 0.85 && Math.abs(y - place.y) < ROW;
  while (agent.nodes.some(isInTheWay)) place.y += ROW;
  const choices = kind ? useItems().ofKind(kind) : [];
  const node = {
    name,
    ...place,
    settings: { ...initial },
    item: choices.length === 1 ? choices[0].id : null,
  };
  if (node.settings.type === "output" && after && isTest(after.settings.type))
    node.settings.when = after.name;
  // A window stays true for many rows, which are one piece of news.
  if (node.settings.type === "output" && after?.settings.type === "window")
    node.settings.on = "rise";
  agent.nodes.push(node);
  const link = after && { from: after.name, to: name };
  if (link && !refuseLink(agent, link)) agent.links.push(link);
  return node;
}

/** Removes a node with its links, or the link at an index. Gives a function that puts it back. */
export function removePart(agent: StoredAgent, chosen: string | number): () => void {
  const nodes = agent.nodes.filter(({ name }) => name === chosen);
  const links = agent.links.filter(({ from, to }, at) => [from, to, at].includes(chosen));
  agent.nodes = agent.nodes.filter((node) => !nodes.includes(node));
  agent.links = agent.links.filter((link) => !links.includes(link));
  return () => {
    if (agent.nodes.some(({ name }) => name === chosen))
      throw new ReckonError(`Another node is now named "${chosen}".`);
    agent.nodes.push(...nodes);
    for (const link of links) if (!refuseLink(agent, link)) agent.links.push(link);
  };
}

/** A test's field has the node's name, so the outputs that wait for it follow. */
export function renameNode(agent: StoredAgent, node: StoredNode, name: string): void {
  if (name === "") throw new ReckonError("A name is needed.");
  if (agent.nodes.some((other) => other.name === name && other !== node))
    throw new ReckonError("Another node has this name.");
  for (const link of agent.links) {
    if (link.from === node.name) link.from = name;
    if (link.to === node.name) link.to = name;
  }
  for (const { settings } of isTest(node.settings.type) ? agent.nodes : [])
    if (settings.type === "output" && settings.when === node.name) settings.when = name;
  node.name = name;
}
