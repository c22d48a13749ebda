// Checks a ruleset, runs its cases and proves its guarantees. The verdicts are kept in a file.
import * as z from "zod";
import { countOf, exactJson, type Notice, placed } from "../../../core/base";
import type { RunNotice } from "../../../core/rules";
import type { TestSuite, TestVerdict } from "../../../core/usecases";
import { caseVerdicts, guaranteeVerdicts, testRules } from "../../../core/usecases";
import { version } from "../../../package.json";
import { loadTests } from "../../jobs/handlers/debug/cases";
import { questionHandlers } from "../../jobs/handlers/questions";
import { loadRules } from "../../jobs/handlers/runs/loadRequest";
import { checked, jsonText, parseJson } from "../jsonText";
import { BUILT, filesOf } from "../layout";
import { hashesOf, RECIPE } from "../lock";
import { factsOf, namedBy } from "../needs";
import type { FolderRuleset, Reference } from "../project";
import { hashOf, type Root } from "../root";
import type { Made, Site, Target } from "./target";

const verdictsSchema = z.array(
  z.object({
    name: z.string(),
    kind: z.enum(["case", "guarantee", "ruleset"]),
    status: z.enum(["passed", "failed", "unproven", "error"]),
    line: z.int().optional(),
    message: z.string().optional(),
  }),
);

const verdictsOf = ({ stem }: FolderRuleset): string => `${BUILT}/${stem}.tests.json`;

export async function readSuite(item: FolderRuleset, root: Root): Promise<TestSuite> {
  const file = root.pathOf(verdictsOf(item));
  const json = parseJson(await root.text(verdictsOf(item)), file);
  return { name: item.name, file: filesOf(item).text, tests: checked(verdictsSchema, json, file) };
}

export function testsTarget(item: FolderRuleset, site: Site): Target {
  const { project, root, seconds } = site;
  const { run = {}, cases } = item.spec;
  const tables = [run.table, cases].flatMap((name): Reference[] =>
    name === undefined ? [] : [{ kind: "table", name }],
  );
  const needs = [item, ...namedBy(item, project), ...tables, ...factsOf(run)];
  return {
    kind: "tests",
    name: item.name,
    file: filesOf(item).text,
    output: verdictsOf(item),
    needs,
    inputs: async () => ({
      [RECIPE]: await hashOf(JSON.stringify([run, cases, seconds])),
      cases: await hashOf(exactJson(item.cases)),
      ...(await hashesOf(needs, project, root)),
      ...site.code,
      reckon: version,
    }),
    make: () => test(item, site),
  };
}

async function test(item: FolderRuleset, site: Site): Promise<Made> {
  const { loader, plugins, root, seconds } = site;
  const { store } = site.job();
  const input = {
    item: loader.find(item)!.id,
    text: item.text,
    plugins,
    setup: loader.setupOf(item.spec.run),
    startedAt: Date.now(),
  };
  const warnings: RunNotice[] = [];
  const { ruleset } = await loadRules(store, input, warnings);
  const notices: Notice[] = [...warnings];
  const name = item.spec.cases;
  const table = name === undefined ? undefined : loader.find({ kind: "table", name })!.id;
  let tests: TestVerdict[] = [];
  for (const cases of [item.cases.length > 0 && item.cases, table !== undefined && { table }]) {
    if (!cases) continue;
    const file = root.pathOf(filesOf(item)[Array.isArray(cases) ? "cases" : "spec"]);
    try {
      const request = { ...(await loadTests(store, input, cases)), casesFile: filesOf(item).cases };
      const report = testRules(request, undefined, ruleset);
      tests = tests.concat(caseVerdicts(request, ruleset, report));
      notices.push(...report.notices);
    } catch (error) {
      throw placed(error, { file });
    }
  }
  const counts = [tests.length > 0 && countOf(tests.length, "case")];
  if (ruleset.guarantees.length > 0) {
    const asked = await questionHandlers["questions.guarantees"]({ ...input, seconds }, site.job());
    tests.push(...guaranteeVerdicts(asked.guarantees));
    notices.push(...asked.notices);
    counts.push(countOf(asked.guarantees.length, "guarantee"));
  }
  await root.write(verdictsOf(item), jsonText(tests));
  const summary = counts.filter(Boolean).join(" and ") || "no cases or guarantees";
  return { files: [verdictsOf(item)], summary, notices };
}
