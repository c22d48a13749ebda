import type { SyntaxNode } from "@lezer/common";
import type { Ruleset } from "../language/checked";
import { unquoteName } from "../language/syntax/names";
import { itemsOf, pieceOf, textCell } from "../language/tables/cells";
import { HIT_POLICIES } from "../language/tables/policies";
import { readOutputHeading } from "../language/tables/table";
import type { Offer } from "./offers";

export const hitPolicies = (): Offer[] =>
  Object.entries(HIT_POLICIES).map(([label, { help }]) => ({ label, kind: "keyword", help }));

/**
 * The values that a column of text or of truths offers in a cell. Undefined where an expression
 * may stand: in the header, in other columns, and after a sign.
 */
export function valuesInCell(
  { variables }: Ruleset,
  row: SyntaxNode,
  slice: (from: number, to: number) => string,
  offset: number,
): Offer[] | undefined {
  const barsOf = (each: SyntaxNode): SyntaxNode[] =>
    each.getChild("Cells")?.getChildren("Bar") ?? [];
  const header = row.parent?.getChild("Row");
  const bars = barsOf(row);
  const column = bars.findLastIndex(({ to }) => to <= offset);
  if (!header || header.from === row.from || column < 0) return undefined;
  const [start, end] = barsOf(header).slice(column, column + 2);
  if (!end) return [];
  const heading = pieceOf({ text: slice(start.to, end.from), from: 0, to: 0 }, 0);
  if (heading.text === "") return [];
  if (/[<>=]/.test(slice(bars[column].to, offset))) return undefined;
  const { name, values } = readOutputHeading(heading) ?? { name: heading };
  const { type, domain } = variables.find((each) => each.name === unquoteName(name.text)) ?? {};
  const kind = type?.kind === "list" ? type.element.kind : type?.kind;
  const offered = (labels: string[]): Offer[] => labels.map((label) => ({ label, kind: "text" }));
  if (values) return offered(itemsOf(values).map(({ text }) => text));
  if (kind === "boolean") return offered(["true", "false"]);
  if (kind !== "string") return undefined;
  return offered(domain?.kind === "categorical" ? domain.values.map(textCell) : []);
}
