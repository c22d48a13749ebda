import { claimName, exactJson, ReckonError } from "../../../../core/base";
import type { Json, TestCase, TestFailure } from "../../../../core/rules";
import { isValues, type Values, withValue } from "./caseDraft";

/** What a case does, whatever its name and the order of its keys. */
export function contentOf(testCase: TestCase): string {
  const inOrder = (_: string, part: unknown): unknown =>
    typeof part === "object" && part !== null && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part;
  return exactJson({ ...testCase, name: undefined }, { replacer: inOrder });
}

/** The incoming cases that no existing one equals under any name. A name that is taken gets a number. */
export function newCases(existing: TestCase[], incoming: TestCase[]): TestCase[] {
  const known = new Set(existing.map(contentOf));
  const names = new Set(existing.map(({ name }) => name));
  return incoming
    .filter((each) => !known.has(contentOf(each)))
    .map((each) => ({ ...each, name: claimName(each.name, names) }));
}

export function checkCaseName(name: string, others: TestCase[]): void {
  if (name === "") throw new ReckonError("The case needs a name.");
  if (others.some((each) => each.name === name))
    throw new ReckonError("Another case has this name.");
}

export function unusedCaseName(cases: TestCase[]): string {
  const names = new Set(cases.map(({ name }) => name));
  let number = cases.length + 1;
  while (names.has(`Case ${number}`)) number++;
  return `Case ${number}`;
}

/** A case that expects what it gave wherever the two differed. */
export function withActual(testCase: TestCase, differences: TestFailure["differences"]): TestCase {
  function put(expect: Values, { name, actual }: (typeof differences)[number]): Values {
    if (Object.hasOwn(expect, name)) return withValue(expect, name, actual);
    const [, part = "outputs", key = name] = /^(fired|facts) (.*)$/s.exec(name) ?? [];
    const values = expect[part];
    return isValues(values)
      ? withValue<Json>(expect, part, withValue(values, key, actual))
      : expect;
  }
  return { ...testCase, expect: differences.reduce(put, testCase.expect) };
}
