/** The entries of DMN's decision tables as cells. */
import { textCell } from "../../language/tables/cells";
import { type Code, common, type FeelType, isDuration, isVague, NULL, settled } from "./code";
import type { Site } from "./draft";
import { mentionsSubject, translate } from "./expressions";
import type { Feel, Test, Tests } from "./feel";

/** A literal as a column of that type writes it. */
export function literalCell(code: Code, type: FeelType): string | undefined {
  if (code === NULL) return "null";
  if (code.literal === undefined) return undefined;
  if (code.type.kind === "string")
    return type.kind === "string" ? textCell(code.literal) : code.text;
  return code.type.kind === "date" && type.kind !== "date" ? undefined : code.literal;
}

export function outputCell(code: Code, type: FeelType): string {
  return literalCell(code, type) ?? `= ${settled(code).text}`;
}

const isNullTest = (test: Test): boolean => test.kind === "value" && test.value.kind === "null";

/** The same tests, with lists and `=` and `!=` written as plain values. */
export function simplified({ negated, tests }: Tests): Tests {
  const [first] = tests;
  if (tests.length === 1 && first.kind === "compare" && first.operator === "!=")
    return { negated: !negated, tests: [{ kind: "value", value: first.value }] };
  const flat = (value: Feel): Test[] =>
    value.kind === "list" && value.items.length > 0
      ? value.items.flatMap(flat)
      : [value.kind === "range" ? value : { kind: "value", value }];
  return {
    negated,
    tests: tests.flatMap((test) =>
      test.kind === "value" || (test.kind === "compare" && test.operator === "=")
        ? flat(test.value)
        : test,
    ),
  };
}

/** In FEEL `not("car")` takes a null input, and a cell's `not car` does not. */
export function takesNull({ negated, tests }: Tests): boolean {
  return negated && tests.every((test) => test.kind === "value") && !tests.some(isNullTest);
}

/** Whether they only list texts, none of them empty, so that an empty text can stand for null. */
export function listsTexts({ tests }: Tests): boolean {
  return tests.every(
    (test) => test.kind === "value" && test.value.kind === "string" && test.value.text !== "",
  );
}

/** What the tests compare with, where its form tells its type. */
export function literalsIn({ tests }: Tests): Feel[] {
  return tests
    .flatMap((test) => (test.kind === "range" ? [test.low, test.high] : test.value))
    .filter((feel) => !mentionsSubject(feel))
    .filter((feel) =>
      feel.kind === "call"
        ? feel.name.startsWith("date")
        : ["number", "string", "true", "false", "negate"].includes(feel.kind),
    );
}

/** Undefined for tests that no cell under this subject can hold. */
export function inputCell(given: Tests, subject: Code, site: Site): string | undefined {
  const { type } = subject;
  const { negated } = given;
  if (mentionsSubject(given) || type.kind === "list" || type.kind === "structure") return undefined;
  if (takesNull(given) && !subject.known) return undefined;
  const others = given.tests.filter((test) => !isNullTest(test));
  const tests = negated && others.length > 0 ? others : given.tests;
  const operand = (feel: Feel, isBare = false): string | undefined => {
    const code = translate(feel, site, type);
    const fits = isVague(code.type) || isVague(type) || common(code.type, type).kind !== "any";
    const isCondition = code.type.kind === "boolean" && !code.literal && type.kind !== "boolean";
    if (!fits || isCondition || code.type.kind === "list") return undefined;
    const literal = isDuration(type) ? undefined : literalCell(code, type);
    if (isBare) return literal ?? (negated ? undefined : `= ${settled(code).text}`);
    return code.type.kind === "string" ? settled(code).text : (literal ?? settled(code).text);
  };
  const items = tests.map((test) => {
    if (test.kind === "value") return operand(test.value, true);
    if (test.kind === "compare") {
      const value = test.operator === "!=" ? undefined : operand(test.value);
      return value && `${test.operator} ${value}`;
    }
    const [low, high] = [operand(test.low), operand(test.high)];
    return low && high && `${test.lowOpen ? "(" : "["}${low}..${high}${test.highOpen ? ")" : "]"}`;
  });
  if (items.includes(undefined)) return undefined;
  return `${negated ? "not " : ""}${items.join(", ")}`;
}
