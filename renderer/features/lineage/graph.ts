// The store's lineage as nodes and links.
import type { Item, Lineage } from "../../../main/store/types";

export interface Node {
  /** An item's id, or a negative number for a file. */
  id: number;
  name: string;
  /** Of a file, the item that reads it. */
  item: Item;
  path?: string;
  /** Why it is out of date, if it is. */
  stale?: string;
  /** Steps or a query make it, so it can be refreshed. */
  hasRecipe?: boolean;
}

export interface Link {
  from: number;
  to: number;
  /** Completes a sentence about `to`, as in "runs over it". */
  how: string;
  /** `to` was made from `from` as it no longer is, or while it is out of date itself. */
  isStale: boolean;
}

export interface Graph {
  nodes: Node[];
  links: Link[];
}

export function graphOf({ items, uses, files, made, changed }: Lineage): Graph {
  const nodes = new Map(
    items.map((item): [number, Node] => [item.id, { id: item.id, name: item.name, item }]),
  );
  const links = new Map<string, Link>();
  const fileIds = new Map<string, number>();
  for (const { user, path } of files) {
    const id = fileIds.get(path) ?? -1 - fileIds.size;
    fileIds.set(path, id);
    const name = path.split(/[\\/]/).at(-1)!;
    if (!nodes.has(id)) nodes.set(id, { id, name, path, item: nodes.get(user)!.item });
    links.set(`${id} ${user}`, { from: id, to: user, how: "reads it", isStale: false });
  }
  const between = uses.filter(({ user, used, column }) => used !== user.id && !column);
  for (const { user, used, how } of between)
    links.set(`${used} ${user.id}`, { from: used, to: user.id, how, isStale: false });
  for (const { user, isNeeded } of between)
    if (user.kind === "table" && isNeeded) nodes.get(user.id)!.hasRecipe = true;

  const causes = changed.map((each) => ({ ...each, state: "has changed" }));
  // The loop also visits what it adds: what was made from a stale table is stale too.
  for (const { user, used, state } of causes) {
    const [node, link] = [nodes.get(user)!, links.get(`${used} ${user}`)];
    if (!link) continue;
    link.isStale = true;
    if (node.stale) continue;
    node.stale = `${nodes.get(used)!.name} ${state}`;
    for (const next of node.item.kind === "table" ? made : [])
      if (next.used === user) causes.push({ ...next, state: "is out of date" });
  }
  return { nodes: [...nodes.values()], links: [...links.values()] };
}

/** These nodes, with all that they come from and all that comes from them. */
export function lineOf({ nodes, links }: Graph, ids: readonly number[]): Set<number> {
  const follow = (near: "from" | "to", far: "from" | "to"): Set<number> => {
    const next = new Map(nodes.map(({ id }): [number, number[]] => [id, []]));
    for (const link of links) next.get(link[near])!.push(link[far]);
    const reached = new Set(ids);
    for (const id of reached) for (const other of next.get(id)!) reached.add(other);
    return reached;
  };
  return new Set([...follow("from", "to"), ...follow("to", "from")]);
}

/** What is out of date, with the causes. */
export function stalePart({ nodes, links }: Graph): Graph {
  const stale = links.filter(({ isStale }) => isStale);
  const ends = new Set(stale.flatMap(({ from, to }) => [from, to]));
  return { nodes: nodes.filter(({ id }) => ends.has(id)), links: stale };
}

/** The lines of the nodes whose names contain `text`. */
export function narrowed(graph: Graph, text: string): Graph {
  const wanted = text.toLowerCase();
  const found = graph.nodes.filter(({ name }) => name.toLowerCase().includes(wanted));
  const kept = lineOf(
    graph,
    found.map(({ id }) => id),
  );
  return {
    nodes: graph.nodes.filter(({ id }) => kept.has(id)),
    links: graph.links.filter(({ from, to }) => kept.has(from) && kept.has(to)),
  };
}
