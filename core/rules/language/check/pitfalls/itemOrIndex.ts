import { BUILTINS } from "../../builtins/catalogue";
import type { Expression, Ruleset } from "../../checked";
import { errorAt, type Finding, quickFix } from "../../problem";
import { quote } from "../../quote";
import { statementsOf, walkExpression } from "../../walk";
import { holderOf, type Use } from "./uses";

type Call = Extract<Expression, { kind: "builtin" }>;

const TAKE_ITEMS: readonly string[] = ["List.add", "List.contains", "List.indexOf"];
const GIVE_ITEMS: readonly string[] = ["get", "first", "last", "min", "max"].map(
  (name) => `List.${name}`,
);

/** `item-or-index`: `remove` of an Integer from a list that can hold one. Java would take an index. */
export function itemOrIndexErrors(ruleset: Ruleset, uses: readonly Use[]): Finding[] {
  if (!ruleset.source.includes("remove")) return [];
  const removals = new Map<number, Call>();
  const items = new Set<string | undefined>();
  for (const { value } of uses) {
    walkExpression(value, (part) => {
      if (part.kind !== "builtin") return;
      if (TAKE_ITEMS.includes(part.id)) items.add(pairOf(...(part.arguments as Pair)));
      if (part.id === "List.remove" && BUILTINS[part.overload].name === "remove")
        removals.set(part.from, part);
    });
  }
  const loops = ruleset.rules.flatMap(statementsOf).filter((each) => each.kind === "each");

  /** It comes out of a list, or this list is given it as an item elsewhere. */
  const isItem = (list: Expression, given: Expression): boolean =>
    given.kind === "index" ||
    (given.kind === "builtin" && GIVE_ITEMS.includes(given.id)) ||
    (given.kind === "local" && loops.some(({ local }) => local === given.local)) ||
    (holderOf(given) !== undefined && items.has(pairOf(list, given)));

  return [...removals.values()].flatMap((call) => {
    const [list, given] = call.arguments;
    if (given.type.kind !== "integer" || isItem(list, given)) return [];
    const at = ruleset.source.indexOf("remove", list.from === call.from ? list.to : call.from);
    const rename = (text: string, insert: string): Finding["remedies"][number] =>
      quickFix(text, { from: at, to: at + "remove".length, insert });
    return errorAt(
      call,
      "item-or-index",
      `${quote(ruleset, given)} could be the item to remove, or its index.`,
      "Write removeAt for an index, or removeItem for an item.",
      rename("Remove at this index", "removeAt"),
      rename("Remove this item", "removeItem"),
    );
  });
}

type Pair = [list: Expression, item: Expression];

const pairOf = (...pair: Pair): string => pair.map(holderOf).join();
