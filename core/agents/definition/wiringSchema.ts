// Which links are valid. The canvas asks as a link is drawn, and a run asks before it starts.
import { suggestName } from "../../base";
import type { Agent, Link } from "./agentSchema";

type Ends = Pick<Link, "from" | "to">;

export const carriesRows = (link: Link): boolean => link.action === undefined;

/** A node reaches itself. */
export function reaches(links: readonly Ends[], start: string, goal: string): boolean {
  const found = new Set([start]);
  for (const name of found) for (const { from, to } of links) if (from === name) found.add(to);
  return found.has(goal);
}

/** Why `link` cannot be added to the agent, if it cannot. */
export function refuseLink({ nodes, links }: Agent, link: Link): string | undefined {
  const names = nodes.map(({ name }) => name);
  const unknown = [link.from, link.to].find((name) => !names.includes(name));
  if (unknown !== undefined)
    return `There is no node "${unknown}". ${suggestName(unknown, names) ?? ""}`.trim();
  const [from, to] = [link.from, link.to].map((name) => nodes[names.indexOf(name)].settings.type);
  if (link.from === link.to) return "A node cannot be linked to itself.";
  if (from === "output") return "An output is the end of the line: no link leaves it.";
  if (to === "source") return "A source makes its own rows: no link leads to it.";
  const isSame = (other: Link): boolean =>
    other.from === link.from && other.to === link.to && other.action === link.action;
  if (links.some(isSame)) return "These nodes are linked already.";
  if (!carriesRows(link)) {
    if (to !== "ruleset") return "Only a ruleset has actions.";
    const canReply = link.replyAction === undefined || from === "ruleset";
    return canReply ? undefined : "Only a ruleset can take a reply.";
  }
  if (link.when !== undefined || link.replyAction !== undefined)
    return '"when" and "replyAction" belong to a link that has an "action".';
  if (from === "timer" && to !== "ruleset" && to !== "output")
    return "A timer can wake only a ruleset or an output.";
  if (reaches(links.filter(carriesRows), link.to, link.from))
    return "Rows would go round in a cycle for ever.";
  return undefined;
}

/** The first reason why the agent cannot run, if there is one. */
export function refuseAgent({ nodes, links }: Agent): string | undefined {
  if (new Set(nodes.map(({ name }) => name)).size < nodes.length)
    return "Two nodes have the same name.";
  for (const [at, link] of links.entries()) {
    const reason = refuseLink({ nodes, links: links.slice(0, at) }, link);
    if (reason) return `The link from "${link.from}" to "${link.to}" is refused. ${reason}`;
  }
  const starts = nodes.filter(({ settings }) => ["source", "timer"].includes(settings.type));
  if (starts.length === 0) return "The agent has no source. Add one, and link it to other nodes.";
  const idle = nodes.find((node) => !starts.some(({ name }) => reaches(links, name, node.name)));
  return idle && `Nothing reaches "${idle.name}". Link another node to it, or remove it.`;
}
