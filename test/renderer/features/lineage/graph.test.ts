import { expect, it } from "vitest";
import type { Item, ItemKind, Lineage } from "../../../../main/store/types";
import { graphOf, narrowed, stalePart } from "../../../../renderer/features/lineage/graph";

const KINDS: Record<string, ItemKind> = { risk: "model", policy: "ruleset" };
const items = ["loans", "joined", "risk", "policy", "other"].map((name, at): Item => ({
  id: at + 1,
  name,
  kind: KINDS[name] ?? "table",
  version: 1,
  caption: "",
}));
const use = (used: number, user: number, isNeeded: boolean, column?: string) => ({
  used,
  user: items[user - 1],
  how: "uses it",
  isNeeded,
  column,
});
const lineage: Lineage = {
  items,
  uses: [
    use(1, 2, true),
    use(1, 2, false),
    use(2, 3, false),
    use(3, 4, true),
    use(5, 5, true, "a"),
  ],
  files: [1, 5].map((user) => ({ user, path: "C:\\data\\book.xlsx" })),
  made: [
    { user: 2, used: 1 },
    { user: 3, used: 2 },
  ],
  changed: [{ user: 2, used: 1 }],
};

it("has one node for a file and one link for a pair, and staleness follows what was made", () => {
  const { nodes, links } = graphOf(lineage);
  expect(nodes.map(({ name, stale }) => [name, stale].join(" ").trim())).toEqual([
    ...["loans", "joined loans has changed", "risk joined is out of date"],
    ...["policy", "other", "book.xlsx"],
  ]);
  expect(links.map(({ from, to, isStale }) => `${from}${isStale ? "~" : ">"}${to}`)).toEqual(
    "-1>1 -1>5 1~2 2~3 3>4".split(" "),
  );
});

it("a search keeps what an item comes from and leads to, but not its siblings", () => {
  const { nodes } = narrowed(graphOf(lineage), "RISK");
  expect(nodes.map(({ name }) => name)).toEqual(["loans", "joined", "risk", "policy", "book.xlsx"]);
});

it("what is out of date shows with its causes alone", () => {
  const { nodes } = stalePart(graphOf(lineage));
  expect(nodes.map(({ name }) => name)).toEqual(["loans", "joined", "risk"]);
});
