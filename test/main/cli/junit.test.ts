import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseXml } from "../../../core/base";
import { junitXml } from "../../../core/usecases";
import { reckon } from "../../support/cli";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const junit = scratch.path("junit.xml");
const rules = scratch.write(
  "age.arl",
  `ruleset Age {
  variables { Integer age; Boolean adult = false; }
  inputs { age };
  outputs { adult };
  void process() { Adult: if (age >= 18) then adult = true; }
  guarantees { Old: age > 30 implies adult; }
}`,
);

function verdictsIn(xml: string) {
  const [suite] = parseXml(xml).children;
  const tests = suite.children.map(({ attributes, children: [verdict] }) =>
    verdict ? [attributes.name, verdict.name, verdict.text] : [attributes.name],
  );
  return { ...suite.attributes, list: tests };
}

test("each case and guarantee is a test, and what is printed stays the same", () => {
  const cases = scratch.write("cases.csv", "name,age,adult\nchild,5,false\nchild,17,true\n");
  const plain = reckon(["test", rules, cases]);
  expect(reckon(["test", rules, cases, "--junit", junit])).toEqual({ ...plain, status: 1 });
  expect(verdictsIn(readFileSync(junit, "utf8"))).toEqual({
    ...{ name: "age", tests: "3", failures: "1", errors: "0", skipped: "0" },
    list: [
      ["child"],
      ["child (2)", "failure", "adult is false, but true was expected"],
      ["guarantee Old"],
    ],
  });
});

test("rules that cannot run replace the earlier file with an error, and no source is replaced", () => {
  expect(reckon(["test", scratch.write("bad.arl", "ruleset {"), "--junit", junit]).status).toBe(1);
  expect(verdictsIn(readFileSync(junit, "utf8"))).toMatchObject({ tests: "1", errors: "1" });
  expect(reckon(["test", rules, "--junit", rules]).stderr).toContain("would replace a file");
});

test("any text gives sound XML, and a guarantee without a proof is skipped", () => {
  const text = "]]></a>&\"'\u0000\u001b\ud800\uffff😀";
  const tests = [{ name: text, kind: "guarantee", status: "unproven", message: text }] as const;
  const shown = "]]></a>&\"'\\u0000\\u001b\\ud800\\uffff😀";
  expect(verdictsIn(junitXml([{ name: text, file: text, tests: [...tests] }]))).toMatchObject({
    name: shown,
    skipped: "1",
    list: [[`guarantee ${shown}`, "skipped", shown]],
  });
});
