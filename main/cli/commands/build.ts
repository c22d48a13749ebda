import type { Command } from "commander";
import { countOf } from "../../../core/base";
import { junitXml, type TestSuite } from "../../../core/usecases";
import { checkOutput } from "../../files/checkOutput";
import { writeWhole } from "../../files/writeWhole";
import type { BuildResult, BuildStep } from "../../folder/build/buildFolder";
import { repeated } from "../arguments";
import { examples, type OutputOptions, printResult, showProgress } from "../output";
import { wordNotice } from "../remedies";
import { addTimeLimit } from "../rules/asking";

interface Flags extends OutputOptions {
  force?: boolean;
  allow?: string[];
  plugin?: string[];
  seconds?: number;
  junit?: string;
}

const MOST_LISTED = 20;

export function define(command: Command): void {
  command
    .description("remake what is out of date in a project's folder: tables, models, tests, exports")
    .argument("[folder]", "a project, as a folder of text", ".")
    .option("--force", "remake even what is up to date")
    .option("--junit <file>", "write the verdicts of cases and guarantees as JUnit XML")
    .option("--allow <path>", "read this file or folder outside the project; may repeat", repeated)
    .option("--plugin <file.mjs>", "load functions and engines; may repeat", repeated);
  addTimeLimit(command)
    .addHelpText("after", examples("reckon build loans", "reckon build loans --junit junit.xml"))
    .action(async (folder: string, flags: Flags) => {
      const { force, allow, plugin: plugins, seconds, junit } = flags;
      if (junit !== undefined) await checkOutput(junit, plugins ?? []);
      const { buildFolder } = await import("../../folder/build/buildFolder");
      const result = await buildFolder(folder, {
        ...{ force, allow, plugins, seconds },
        onStart: ({ kind, name }) => showProgress(`Making ${kind} ${name}`),
      }).finally(() => showProgress(""));
      if (junit !== undefined) await writeWhole(junit, junitXml(result.tests));
      printResult(result, flags, formatBuild);
      if (!result.ok) process.exitCode = 1;
    });
}

function formatBuild({ ok, steps, tests }: BuildResult): string {
  const count = (status: BuildStep["status"]): number =>
    steps.filter((step) => step.status === status).length;
  const verdicts = tests.flatMap((suite) => suite.tests).filter(({ kind }) => kind !== "ruleset");
  const tally = (status: string): number =>
    verdicts.filter((each) => each.status === status).length;
  const listed = (parts: [number, string][]): string =>
    parts
      .flatMap(([number, word], at) => (number > 0 || at === 0 ? `${number} ${word}` : []))
      .join(", ");
  const made = listed([
    [count("made"), "made"],
    [count("current"), "up to date"],
    [count("kept"), "kept"],
    [count("failed"), "failed"],
    [count("skipped"), "skipped"],
  ]);
  const tested = listed([
    [tally("passed"), "passed"],
    [tally("failed"), "failed"],
    [tally("unproven"), "not proved"],
  ]);
  return [
    ...steps.flatMap(formatStep),
    ...tests.flatMap(formatSuite),
    `${ok && count("made") === 0 ? "Nothing to do. " : ""}${countOf(steps.length, "step")}: ${made}.`,
    ...(verdicts.length > 0 ? [`${countOf(verdicts.length, "test")}: ${tested}.`] : []),
  ].join("\n");
}

function formatStep({ kind, name, status, because, summary, error }: BuildStep): string[] {
  const what = kind === "tests" ? `the tests of ${name}` : `${kind} ${name}`;
  if (error) return [`Failed: ${what}\n  ${wordNotice(error)}`];
  if (status === "skipped") return [`Skipped ${what} (failed: ${because.join(", ")})`];
  if (status !== "made") return [];
  const why = because.length > 0 ? ` (changed: ${because.join(", ")})` : "";
  return [`${kind === "tests" ? "Ran" : "Made"} ${what}${summary ? `: ${summary}` : ""}${why}`];
}

function formatSuite({ name: suite, tests }: TestSuite): string[] {
  const lines = tests
    .filter(({ status }) => status === "failed" || status === "unproven")
    .map(({ name, kind, status, message = "" }) =>
      [
        `${status === "failed" ? "Failed" : "Not proved"}: ${kind} ${name} of ${suite}`,
        ...message.split("\n"),
      ].join("\n  "),
    );
  const more = lines.length - MOST_LISTED;
  return more > 0 ? [...lines.slice(0, MOST_LISTED), `  and ${more} more`] : lines;
}
