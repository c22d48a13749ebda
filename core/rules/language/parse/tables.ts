import { suggestName } from "../../../base";
import type { RowSyntax, TableSyntax } from "../syntax/tree";
import { pieceOf } from "../tables/cells";
import { HIT_POLICIES, isHitPolicy } from "../tables/policies";
import { childOf, childrenOf, type Node } from "./nodes";
import type { Reader } from "./reader";
import { buildParameters } from "./rules";

export function buildTable(reader: Reader, node: Node): TableSyntax | undefined {
  const { from, to } = node;
  const name = childOf(node, "BlockName");
  if (!name || name.broken) return undefined;
  const words = childOf(node, "HitPolicy");
  const policy = words ? reader.text(words).toLowerCase().replace(/\s+/g, " ") : "first";
  if (words && !isHitPolicy(policy)) {
    const known = Object.keys(HIT_POLICIES);
    const hint = suggestName(policy, known);
    reader.report(words, `There is no hit policy "${policy.slice(0, 60)}".`, hint);
  }
  const rows = childrenOf(childOf(node, "Rows"), "Row");
  return {
    kind: "table",
    name: reader.name(name),
    parameters: buildParameters(reader, node),
    policy,
    rows: reader.lines(rows, to, (row) => buildRow(reader, row)),
    closing: reader.closing(to),
    from,
    to,
  };
}

export function buildRow(reader: Reader, node: Node): RowSyntax | undefined {
  if (node.built?.kind === "row") return { ...node.built };
  const line = childOf(node, "Cells");
  if (!line || node.broken) return undefined;
  const piece = (from: number, to: number): ReturnType<typeof pieceOf> =>
    pieceOf({ text: reader.source.slice(from, to), from, to }, 0);
  const bars = childrenOf(line, "Bar");
  const row: RowSyntax = {
    kind: "row",
    cells: bars.slice(1).map((bar, at) => {
      const { text, from, to } = piece(bars[at].to, bar.from);
      return { kind: "cell", text, from, to };
    }),
    from: node.from,
    to: bars.at(-1)!.to,
  };
  if (childOf(node, "disabled")) row.disabled = true;
  const rest = piece(row.to, node.to);
  if (rest.text.startsWith("//")) row.note = readNote(rest.text.slice(2).trim()) || undefined;
  else if (rest.text !== "")
    reader.report(rest, 'A row ends with "|".', "Only a note may follow, after //.");
  return row;
}

/** `\n` breaks a note's line. */
function readNote(text: string): string {
  return text.replace(/\\([\\n])/g, (_, char: string) => (char === "n" ? "\n" : char));
}
