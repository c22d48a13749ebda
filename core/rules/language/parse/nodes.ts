import type { Tree } from "@lezer/common";
import type { RowSyntax, RuleSyntax, Span } from "../syntax/tree";
import { MOST_NESTING } from "./limits";

/** A node of the parse tree without its comments and errors, which are listed apart. */
export interface Node extends Span {
  name: string;
  children: Node[];
  /** It holds a syntax error, at any depth. */
  broken: boolean;
  /** Stands for the children of a rule or row that was built before the parser came to it. */
  built?: RuleSyntax | RowSyntax;
  /** All in it that has a place, if it is kept for the next parse. */
  spans?: Span[];
}

/** Where the parser skipped text, or missed some if the span is empty. */
export interface Stumble extends Span {
  /** Outermost first. */
  parents: Node[];
  previous?: Node;
  tooDeep: boolean;
}

const COMMENTS = new Set(["LineComment", "BlockComment", "PercentComment", "ClauseComment"]);
export const NO_CHILDREN: Node[] = [];

/** `nodesOf` gives what a token for a run of sound rules stands for, and adds the comments in it. */
export function readNodes(
  tree: Tree,
  nodesOf?: (run: Span, comments: Span[]) => Node[],
): { root: Node; comments: Span[]; stumbles: Stumble[] } {
  const cursor = tree.cursor();
  const comments: Span[] = [];
  const stumbles: Stumble[] = [];
  const parents: Node[] = [];
  // Children gather here, so that each node gets an array with no room to spare.
  const gathered: Node[] = [];

  function read(): Node {
    const { name, from, to } = cursor;
    const node: Node = { name, from, to, children: NO_CHILDREN, broken: false };
    if (!cursor.firstChild()) return node;
    const start = gathered.length;
    parents.push(node);
    do {
      const tooDeep = parents.length > MOST_NESTING;
      if (tooDeep || cursor.type.isError) {
        const previous = gathered.length > start ? gathered.at(-1) : undefined;
        stumbles.push({
          from: cursor.from,
          to: cursor.to,
          parents: [...parents],
          previous,
          tooDeep,
        });
        for (const parent of parents) parent.broken = true;
        if (tooDeep) break;
      } else if (COMMENTS.has(cursor.name)) comments.push({ from: cursor.from, to: cursor.to });
      else if (nodesOf && cursor.name.startsWith("Sound"))
        for (const each of nodesOf(cursor, comments)) gathered.push(each);
      else gathered.push(read());
    } while (cursor.nextSibling());
    node.children = gathered.splice(start);
    parents.pop();
    cursor.parent();
    return node;
  }

  return { root: read(), comments, stumbles };
}

export function childOf(node: Node, name: string): Node | undefined {
  for (const child of node.children) if (child.name === name) return child;
  return undefined;
}

export function childrenOf(node: Node | undefined, name: string): Node[] {
  return node?.children.filter((child) => child.name === name) ?? [];
}

/** A child that the grammar guarantees in a node that is not broken. */
export function partOf(node: Node, name: string): Node {
  const child = childOf(node, name);
  if (!child) throw new Error(`${node.name} has no ${name}`);
  return child;
}
