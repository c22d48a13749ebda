// A model and a ruleset behind one interface, so that the rest of an export need not tell them apart.
import { notice, type Notice, ReckonError } from "../../base";
import { formatDate, type Table } from "../../data";
import type { CheckedRow, Decision, ModelDecision } from "../../export";
import { moduleCheck, onnxCheck, rulesetModuleCheck, usedBy } from "../../export";
import type { Field, Json, Obstacle, RowSource, RunResult } from "../../rules";
import { flatten, machineClock, openRows, readClock, readsClock } from "../../rules";
import { exportModel, refuseHistory } from "../exportModel";
import { exportRules } from "../exportRules";
import type { QuestionControl } from "../questions/inquiry";
import { prepareRules, readRules, type RunRequest } from "../runRules";
import { checkedForModel } from "./modelRows";

/**
 * `rows` are for the check, which makes some up without them. A ruleset's `facts`, `seed` and
 * `maxSteps` serve its check in JavaScript. So does `now`, which Python and SQL hold as a constant.
 */
export type ExportSubject =
  (ModelDecision & { rows?: Table }) | Omit<RunRequest, "set" | "time" | "fresh" | "cycles">;

export interface Written {
  /** To be written into one folder. The first has the name that was asked for. */
  files: { name: string; content: string | Uint8Array }[];
  /** Programs that use the files from their folder. */
  snippets: { language: "python" | "node" | "shell"; code: string }[];
  notices: Notice[];
}

export interface Checked {
  rows: CheckedRow[];
  notices: Notice[];
}

/** The formats that are not made from a `Decision`. */
type OwnFormat = "js" | "onnx";

export interface Subject {
  file?: string;
  /** Throws if there is none. */
  decision(): { decision: Decision; notices: Notice[] };
  checked(): Promise<Checked>;
  write(format: OwnFormat, fileName: string): Written;
  check(format: OwnFormat, fileName: string): Promise<Checked & { script: string }>;
}

const MOST_OBSTACLES = 4;

export const openSubject = (given: ExportSubject, control: QuestionControl): Subject =>
  "model" in given ? modelSubject(given) : rulesSubject(given, control);

function modelSubject({ model, origin, rows }: ModelDecision & { rows?: Table }): Subject {
  const checked = (): Checked => ({ rows: checkedForModel(model, rows), notices: [] });
  return {
    decision() {
      refuseHistory(model);
      return { decision: { model, origin }, notices: [] };
    },
    checked: () => Promise.resolve(checked()),
    write(format, fileName) {
      const { snippets, ...written } = exportModel(model, format, fileName, origin);
      const languages = Object.keys(snippets) as (keyof typeof snippets)[];
      return {
        ...written,
        snippets: languages.map((language) => ({ language, code: snippets[language]! })),
      };
    },
    check(format, fileName) {
      const { rows, notices } = checked();
      const script =
        format === "js" ? moduleCheck(fileName, rows) : onnxCheck(model, fileName, rows);
      return Promise.resolve({ rows, notices, script });
    },
  };
}

function rulesSubject(request: RunRequest, control: QuestionControl): Subject {
  const ruleset = readRules(request);
  let lowered: ReturnType<typeof flatten> | undefined;
  async function checked(
    given: RunRequest,
    answerIn: (result: RunResult) => CheckedRow["answer"],
  ): Promise<Checked> {
    const { checkedForRules } = await import("./rulesRows");
    return checkedForRules(given, ruleset, answerIn, control);
  }
  return {
    file: request.file,
    decision() {
      const used = usedBy(ruleset, "model", request.models);
      usedBy(ruleset, "table", request.tables);
      const now = request.now === undefined ? undefined : readClock(request.now).wall;
      lowered ??= flatten(ruleset, { ...prepareRules(request, ruleset).host, now });
      if ("obstacles" in lowered) throw refusalOf(lowered.obstacles);
      if (ruleset.outputs.length === 0)
        throw new ReckonError("The ruleset has no outputs, so a row would gain nothing.", {
          code: "no-form",
        });
      const models = new Map(used.map(([name, { model }]) => [name, model]));
      const isFrozen = now !== undefined && readsClock(ruleset);
      const message = isFrozen && `In the export, the clock always shows ${formatDate(now, true)}.`;
      return {
        decision: { ruleset, flat: lowered.flat, models },
        notices: message ? [notice("fixed-clock", message)] : [],
      };
    },
    checked: () => checked(request, ({ outputs }) => outputs),
    write(format, name) {
      if (format === "onnx")
        throw new ReckonError("Only a model can be exported as ONNX.", { code: "no-form" });
      const { module, notices } = exportRules(request);
      return { files: [{ name, content: module }], snippets: [], notices };
    },
    async check(_, fileName) {
      const { seed, maxSteps } = request;
      const now = readsClock(ruleset) ? timeOf(request) : undefined;
      // Reckon is given the very facts that the script holds.
      const facts = new Map<string, Record<string, Json>[]>();
      for (const [name, source] of request.facts ?? []) {
        const fields = ruleset.classes.find((type) => type.name === name)?.fields ?? [];
        facts.set(name, [...(facts.get(name) ?? []), ...objectsOf(source, fields)]);
      }
      const found = await checked({ ...request, facts: [...facts], now }, wholeAnswer);
      const options = { facts: Object.fromEntries(facts), now, seed, maxSteps };
      const functions = ruleset.functions.map(({ name }) => name);
      return { ...found, script: rulesetModuleCheck(fileName, found.rows, options, functions) };
    },
  };
}

/** Each kind of obstacle is named once, with its first line. */
function refusalOf(obstacles: Obstacle[]): ReckonError {
  const lines = new Map<string, number>();
  for (const { message, line } of obstacles) if (!lines.has(message)) lines.set(message, line);
  const [[first, line], ...others] = [...lines].slice(0, MOST_OBSTACLES);
  const more = others.map(([message, line]) => ` Line ${line}: ${message}`).join("");
  return new ReckonError(`${first}${more} Python and SQL take only row rulesets.`, {
    code: "no-form",
    line,
  });
}

function timeOf({ now }: RunRequest): string {
  return typeof now === "string" ? now : formatDate(readClock(now ?? machineClock()).wall, true);
}

function objectsOf(source: RowSource, fields: readonly Field[]): Record<string, Json>[] {
  const rows = openRows(source);
  const readers = fields
    .filter(({ name }) => rows.names.includes(name))
    .map(({ name, type }) => [name, rows.cells(name, type)] as const);
  return Array.from({ length: rows.count }, (_, row) =>
    Object.fromEntries(readers.map(([name, cellOf]) => [name, cellOf(row) as Json])),
  );
}

function wholeAnswer({ outputs, fired, solutions, facts }: RunResult): CheckedRow["answer"] {
  const counts = Object.entries(fired).filter(([, count]) => count > 0);
  return { outputs, fired: Object.fromEntries(counts), solutions, facts };
}
