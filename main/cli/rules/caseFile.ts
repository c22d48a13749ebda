// The file to which `reckon test --generate` adds cases.
import { statSync } from "node:fs";
import { countOf, exactJson, notice, type Notice, parseExactJson } from "../../../core/base";
import { ReckonError, tryParseJson } from "../../../core/base";
import {
  decimalAt,
  cellAt,
  type Dialect,
  isMissingWord,
  type Table,
  tableFromRows,
} from "../../../core/data";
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

/** It need not exist. Refuses one that could not be written again without loss. */
export async function openCaseFile(path: string, ruleset: Ruleset): Promise<CaseFile> {
  const isNew = !statSync(path, { throwIfNoEntry: false })?.size;
  if (/\.json$/i.test(path)) {
    const json = isNew ? [] : tryParseJson(await readText(path), parseExactJson);
    if (isCaseList(json) || (Array.isArray(json) && json.length === 0))
      return listFile(path, json as unknown[]);
  }
  if (isNew) return tableFile(path, ruleset);
  const slots = [...ruleset.inputs, ...ruleset.outputs].map((index) => ruleset.variables[index]);
  const { table, detected, notices } = await readTable(path, {
    columns: slots.map(columnOptionsFor),
  });
  const { sheets = [], firstLine = 1, headerRows = 1, delimiter } = detected;
  if (sheets.length > 1 || firstLine > 1 || headerRows > 1 || notices.length > 0) {
    const message = "The file holds more than a plain table, and to add cases would lose that.";
    throw new ReckonError(message, { file: path, hint: USE_JSON });
  }
  return tableFile(path, ruleset, table, { delimiter: delimiter as Dialect["delimiter"] });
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

function tableFile(path: string, ruleset: Ruleset, existing?: Table, dialect?: Dialect): CaseFile {
  const [inputs, outputs] = [ruleset.inputs, ruleset.outputs].map((indices) =>
    indices.map((index) => ruleset.variables[index].name),
  );
  const variables = [...new Set([...inputs, ...outputs])];
  const present = existing?.columns.map(({ name }) => name) ?? variables;
  const isTitle = (name: string): boolean =>
    /^(name|case)$/i.test(name) && !variables.includes(name);
  const title = [...present, "name", "case"].find(isTitle);
  const names = title === undefined || present.includes(title) ? present : [title, ...present];
  const refuse = (reason: string): never => {
    throw new ReckonError(`${reason}.`, { file: path, hint: USE_JSON });
  };
  const unset = inputs.find((name) => !names.includes(name));
  if (unset !== undefined) refuse(`The table has no column for the input "${unset}"`);
  const both = outputs.find((name) => inputs.includes(name));
  if (both !== undefined) refuse(`One column cannot both set and expect "${both}"`);
  if (outputs.length === 0) refuse("A table of cases expects outputs, and the ruleset has none");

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
      if (rows.length > 0)
        await writeTable(path, tableFromRows([...rowsOf(existing), ...rows], names), dialect);
      return cases;
    },
  };
}

const fitsCell = (value: unknown): boolean =>
  typeof value !== "string" || (!isMissingWord(value) && value === value.trim());

function rowsOf(table: Table | undefined): Record<string, unknown>[] {
  return Array.from({ length: table?.rowCount ?? 0 }, (_, row) =>
    Object.fromEntries(
      table!.columns.map((column) => [
        column.name,
        (column.type === "number" ? decimalAt : cellAt)(column, row),
      ]),
    ),
  );
}
