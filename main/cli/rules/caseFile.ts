// The file to which `reckon test --generate` adds cases.
import { readFileSync, statSync } from "node:fs";
import {
  countOf,
  exactJson,
  isDecimal,
  notice,
  type Notice,
  parseExactJson,
} from "../../../core/base";
import { ReckonError, tryParseJson } from "../../../core/base";
import type { Dialect, ReadResult, Table } from "../../../core/data";
import { contentOf, filesFor, isMissingWord, tableFromRows } from "../../../core/data";
import { columnOptionsFor, isCaseList, type Ruleset, type TestCase } from "../../../core/rules";
import { readTable } from "../../files/readTable";
import { readText } from "../../files/readText";
import { writeTable } from "../../files/writeTable";
import { writeWhole } from "../../files/writeWhole";

interface CaseFile {
  /** What it holds already. */
  cases: Table | unknown[];
  /** Gives the cases that it took. */
  add(cases: TestCase[], notices: Notice[]): Promise<TestCase[]>;
}

const USE_JSON = "Name a new .json file.";

/** It need not exist. What it holds is kept, and a file for which that is not possible is refused. */
export async function openCaseFile(path: string, ruleset: Ruleset): Promise<CaseFile> {
  const isNew = !statSync(path, { throwIfNoEntry: false })?.size;
  if (/\.json$/i.test(path)) {
    const json = isNew ? [] : tryParseJson(await readText(path), parseExactJson);
    if (isCaseList(json) || (Array.isArray(json) && json.length === 0))
      return listFile(path, json as unknown[]);
  }
  if (isNew) return tableFile(path, ruleset);
  if (!/\.(csv|tsv)$/i.test(path)) {
    const message =
      "The file exists, and cases are added only to a JSON list of cases, or to CSV or TSV.";
    throw new ReckonError(message, { file: path, hint: USE_JSON });
  }
  const slots = [...ruleset.inputs, ...ruleset.outputs].map((index) => ruleset.variables[index]);
  return tableFile(path, ruleset, await readTable(path, { columns: slots.map(columnOptionsFor) }));
}

function listFile(path: string, existing: unknown[]): CaseFile {
  return {
    cases: existing,
    async add(cases) {
      const tidy = cases.map(({ facts, ...rest }) =>
        Object.keys(facts).length > 0 ? { ...rest, facts } : rest,
      );
      if (cases.length > 0)
        await writeWhole(path, `${exactJson([...existing, ...tidy], { indent: 2 })}\n`);
      return cases;
    },
  };
}

function tableFile(path: string, ruleset: Ruleset, read?: ReadResult): CaseFile {
  const { table: existing, detected } = read ?? {};
  const [inputs, outputs] = [ruleset.inputs, ruleset.outputs].map((indices) =>
    indices.map((index) => ruleset.variables[index].name),
  );
  const variables = [...new Set([...inputs, ...outputs])];
  const present = existing?.columns.map(({ name }) => name) ?? variables;
  const isTitle = (name: string): boolean =>
    /^(name|case)$/i.test(name) && !variables.includes(name);
  const title = (existing ? present : ["name", "case"]).find(isTitle);
  const names = title === undefined || present.includes(title) ? present : [title, ...present];
  const refuse = (reason: string): never => {
    throw new ReckonError(`${reason}.`, { file: path, hint: USE_JSON });
  };
  const unset = inputs.find((name) => !names.includes(name));
  if (unset !== undefined) refuse(`The table has no column for the input "${unset}"`);
  const both = outputs.find((name) => inputs.includes(name));
  if (both !== undefined) refuse(`One column cannot both set and expect "${both}"`);
  if (outputs.length === 0) refuse("A table of cases expects outputs, and the ruleset has none");

  const { encoding = "utf-8", decimal = ".", dateOrder = "ymd" } = detected ?? {};
  if (!/^utf-?8$/i.test(encoding))
    refuse(`Cases are written in UTF-8, and the file is in ${encoding}`);
  const hasDates = ruleset.variables.some(
    ({ name, type }) => type.kind === "date" && variables.includes(name),
  );
  if (hasDates && dateOrder !== "ymd")
    refuse("Cases are written with the year first, and the file's dates are not");

  return {
    cases: existing ?? [],
    async add(all, notices) {
      if (all.some(({ now }) => now))
        refuse("The rules read the clock, which a table of cases cannot set");
      const stranger = Object.keys(all[0]?.set ?? {}).find((name) => !inputs.includes(name));
      if (stranger !== undefined)
        refuse(`A table of cases sets only inputs, and "${stranger}" is none`);
      const cases = all.filter(
        ({ set, expect }) =>
          Object.values(set).every(fitsCell) &&
          Object.values(expect).every((value) => value === "" || fitsCell(value)),
      );
      const warn = (message: string): number =>
        notices.push(notice("left-out", message, { file: path, remedies: [{ text: USE_JSON }] }));
      if (cases.length < all.length)
        warn(
          `A table would not give back the texts of ${countOf(all.length - cases.length, "case")}, which it therefore lacks.`,
        );
      const unchecked = outputs.find((name) => !names.includes(name));
      if (unchecked !== undefined)
        warn(`The table has no column for "${unchecked}", so its cases miss changes to that.`);
      const rows = cases.map(({ name, set, expect }) => ({
        ...(title && { [title]: name }),
        ...expect,
        ...set,
      }));
      const hasFractions = rows.some((row) =>
        Object.values(row).some((value) => isDecimal(value) && !Number.isInteger(Number(value))),
      );
      if (hasFractions && decimal !== ".")
        refuse("Cases are written with decimal points, and the file has commas");
      if (rows.length === 0) return cases;
      const table = tableFromRows(rows, names);
      if (existing) await append(path, table, detected?.delimiter as Dialect["delimiter"]);
      else await writeTable(path, table);
      return cases;
    },
  };
}

const fitsCell = (value: unknown): boolean =>
  typeof value !== "string" || (!isMissingWord(value) && value === value.trim());

/** Leaves every byte that is there as it is. */
async function append(path: string, rows: Table, delimiter: Dialect["delimiter"]): Promise<void> {
  const before = readFileSync(path);
  const [[, pieces]] = await filesFor(path, contentOf(rows), { delimiter });
  const lines: (string | Uint8Array)[] = [];
  for await (const piece of pieces) lines.push(piece);
  const [, ...body] = lines;
  await writeWhole(path, [before, before.at(-1) === 10 ? "" : "\n", ...body]);
}
