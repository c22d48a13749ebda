/** Tests of texts that fail by a difference that is easy to overlook. */
import type { Expression } from "../../language/checked";
import type { Value } from "../../runtime/values";
import type { TestView } from "../views";

type Relation = (whole: Value, part: Value) => boolean;

const ofTexts =
  (holds: (whole: string, part: string) => boolean): Relation =>
  (whole, part) =>
    typeof whole === "string" && typeof part === "string" && part !== "" && holds(whole, part);
const textHolds = ofTexts((text, part) => text.includes(part));
const listHolds: Relation = (list, item) => Array.isArray(list) && list.includes(item);
const isSame: Relation = (a, b) =>
  Array.isArray(a) && Array.isArray(b)
    ? a.length === b.length && a.every((item, at) => item === b[at])
    : a === b;

const RELATIONS = new Map<string, Relation>([
  ["String.equals", isSame],
  ["String.equalsIgnoreCase", ofTexts((a, b) => a.toLowerCase() === b.toLowerCase())],
  ["String.compareTo", isSame],
  ["String.contains", textHolds],
  ["String.indexOf", textHolds],
  ["String.lastIndexOf", textHolds],
  ["String.startsWith", ofTexts((text, part) => text.startsWith(part))],
  ["String.endsWith", ofTexts((text, part) => text.endsWith(part))],
  ["List.equals", isSame],
  ["List.contains", listHolds],
  ["List.indexOf", listHolds],
]);

type Slip = NonNullable<TestView["slip"]>;

const FOLDS: [Slip, (text: string) => string][] = [
  ["capitals", (text) => text.toLowerCase()],
  ["spaces", (text) => text.replace(/\s/g, "")],
  ["capitals and spaces", (text) => text.toLowerCase().replace(/\s/g, "")],
];

interface TextTest {
  sides: Expression[];
  /** What alone keeps the values of the sides from agreeing, if anything. */
  slipOf(left: Value, right: Value): Slip | undefined;
}

/** The sides of a test that looks for a text: in another, in a list, or as the equal of another. */
export function textTestOf(test: Expression): TextTest | undefined {
  if (test.kind === "builtin") {
    const relation = RELATIONS.get(test.id);
    return relation && textTest(test.arguments.slice(0, 2), relation);
  }
  if (test.kind !== "compare") return undefined;
  const { left, right, operator } = test;
  if (["string", "list", "object"].includes(left.type.kind))
    return ["==", "!="].includes(operator) ? textTest([left, right], isSame) : undefined;
  // Such as `s.indexOf("x") >= 0`. For `compareTo`, equal texts would fail `<` and `>` too.
  const call = [left, right].find((side) => side.kind === "builtin" || side.kind === "compare");
  const isStrict =
    ["<", ">"].includes(operator) &&
    call?.kind === "builtin" &&
    call.id.startsWith("String.compareTo");
  return call && !isStrict ? textTestOf(call) : undefined;
}

function textTest(sides: Expression[], holds: Relation): TextTest {
  const fold = (value: Value, change: (text: string) => string): Value => {
    if (Array.isArray(value))
      return value.map((item: Value) => (typeof item === "string" ? change(item) : item));
    return typeof value === "string" ? change(value) : value;
  };
  const slipOf = (left: Value, right: Value): Slip | undefined =>
    holds(left, right)
      ? undefined
      : FOLDS.find(([, change]) => holds(fold(left, change), fold(right, change)))?.[0];
  return { sides, slipOf };
}
