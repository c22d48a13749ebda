import { claimName, exactJson } from "../../../../core/base";
import type { TestCase } from "../../../../core/rules";

/** What a case does, whatever its name and the order of its keys. */
function contentOf(testCase: TestCase): string {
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
