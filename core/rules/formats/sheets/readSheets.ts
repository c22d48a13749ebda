/** Sheets with decision tables as the text of a ruleset. */
import { claimName } from "../../../base";
import { findLineStarts } from "../../language/lines";
import { parseRuleset } from "../../language/parse/parse";
import { printTable } from "../../language/print/tables";
import type { Edit } from "../../language/problem";
import { quoteName, unquoteName } from "../../language/syntax/names";
import type { RulesetSyntax } from "../../language/syntax/tree";
import { type DecisionTable, type PlacedTable, tablesIn } from "../../language/tables/table";
import {
  inOrderOfNeed,
  oneLine,
  type Origin,
  reservedBlockNames,
  startsAsText,
  type Translation,
  Untranslatable,
} from "../translation";
import { type Found, namesIn, type NewVariable, readColumns } from "./columns";
import { headerOf, type SheetTable, tableOn } from "./layout";
import { originOf, REST_SHEET, type Sheet, sheetOfCsv, sheetsOfSource } from "./sheet";
import { marginAt, restSheet, sheetNames } from "./writeSheets";

/** The sheets of a source that is a workbook or a CSV file with a table. */
export function sheetsIn(source: string, name = "Decisions"): Sheet[] | undefined {
  const sheets = sheetsOfSource(source);
  if (sheets) return sheets;
  const sheet = startsAsText(source) || /^\s*</.test(source) ? undefined : sheetOfCsv(source, name);
  return sheet && headerOf(sheet) >= 0 ? [sheet] : undefined;
}

export const isRest = ({ name, rows }: Sheet): boolean =>
  name === REST_SHEET && headerOf({ rows }) < 0;

/** Whether the first rows of a sheet show that it is part of a ruleset. */
export const holdsRules = (sheet: Sheet): boolean => isRest(sheet) || headerOf(sheet) >= 0;

const sheetNameIn = ({ table }: PlacedTable): string | undefined =>
  table.outputs.length === 0 ? /^sheet (.+)/.exec(table.inputs[0] ?? "")?.[1] : undefined;

const sameName = (a: string, b?: string): boolean => a.toLowerCase() === b?.toLowerCase();

/** Pairs names with sheets. If just one of each is left over, the sheet was renamed. */
function pair(names: string[], tables: SheetTable[]): (SheetTable | undefined)[] {
  const paired = names.map((name) => tables.find(({ sheet }) => sameName(sheet.name, name)));
  const spare = tables.filter((table) => !paired.includes(table));
  const isRenamed = spare.length === 1 && paired.filter((table) => !table).length === 1;
  return isRenamed ? paired.map((table) => table ?? spare[0]) : paired;
}

const tablesOn = (sheets: Sheet[]): SheetTable[] => sheets.flatMap((sheet) => tableOn(sheet) ?? []);

/** A ruleset with its tables as the sheets have them, and all else as it is. */
export function withSheets(text: string, sheets: Sheet[]): Translation {
  const placed = tablesIn(parseRuleset(text).syntax);
  const names = pair(sheetNames(placed), tablesOn(sheets)).map((table) => table?.sheet.name);
  return readSheets([...sheets.filter((sheet) => !isRest(sheet)), restSheet(text, placed, names)]);
}

export function readSheets(sheets: Sheet[]): Translation {
  const typed = tablesOn(sheets);
  const own = sheets.find(isRest);
  if (!own && typed.length === 0) {
    const hint = "Its header has the names of inputs, and then those of outputs after ->.";
    throw new Untranslatable(
      { line: 1, column: 1 },
      "bad-table",
      "No sheet holds a decision table.",
      hint,
    );
  }
  const lines: string[] = [];
  for (const { line, cells } of own?.rows ?? []) lines[line - 1] = cells.join("");
  const rest = own
    ? `${Array.from(lines, (line = "") => line).join("\n")}\n`
    : `ruleset ${quoteName(oneLine(typed[0].sheet.name) || "Decisions")} {\n}\n`;
  const restOrigin = (line: number): Origin =>
    own ? originOf(own, line, 0) : typed[0].originAt(-1, -1);
  const { syntax } = parseRuleset(rest);
  const found = findPlaces(typed, syntax, (offset) =>
    restOrigin(rest.slice(0, offset).split("\n").length),
  );
  const { tables, variables } = readColumns(found, rest);
  distinguishLabels(tables);

  const end = Math.max(0, rest.lastIndexOf("}"));
  const added = tables.filter((_, at) => !found[at].stub);
  const edits: (Edit & { typed?: SheetTable })[] = [
    ...declarations(variables, syntax, rest, end),
    ...found.flatMap(({ stub, typed }, at) => {
      const insert = printTable(tables[at], stub && marginAt(rest, stub.from));
      if (stub) return { from: stub.from, to: stub.to, insert, typed };
      return ["\n  ", insert, "\n"].map((text) => ({
        from: end,
        to: end,
        insert: text,
        ...(text === insert && { typed }),
      }));
    }),
    ...calls(added, syntax, rest, end),
  ];

  const translation: Translation = { text: "", starts: [], origins: [] };
  const mark = (offset: number, origin: Origin): void => {
    translation.starts.push(translation.text.length + offset);
    translation.origins.push(origin);
  };
  let [at, line] = [0, 1];
  const last: (typeof edits)[number] = { from: rest.length, to: rest.length, insert: "" };
  for (const { from, to, insert, typed } of [...edits.sort((a, b) => a.from - b.from), last]) {
    const kept = rest.slice(at, from);
    findLineStarts(kept).forEach((start, index) =>
      mark(start, restOrigin((line += Math.sign(index)))),
    );
    translation.text += kept;
    if (typed) markCells(insert, typed, mark);
    translation.text += insert;
    line += rest.slice(from, to).split("\n").length - 1;
    at = to;
  }
  return translation;
}

function findPlaces(
  typed: SheetTable[],
  syntax: RulesetSyntax,
  originAt: (offset: number) => Origin,
): Found[] {
  const stubs = tablesIn(syntax).filter(sheetNameIn);
  const paired = pair(
    stubs.map((stub) => sheetNameIn(stub)!),
    typed,
  );
  const taken = reservedBlockNames();
  for (const member of syntax.members)
    if (member.kind === "block" || member.kind === "table") taken.add(member.name.text);
  const placed = stubs.map((stub, at): Found => {
    const table = paired[at];
    if (table) return { typed: table, name: stub.table.name, stub };
    const message = `There is no sheet "${sheetNameIn(stub)}" with a decision table.`;
    const hint = "Its header needs an output that starts with ->.";
    throw new Untranslatable(originAt(stub.from), "bad-table", message, hint);
  });
  const others = typed.filter((table) => !paired.includes(table));
  return [
    ...placed,
    ...others.map((table) => ({ typed: table, name: claimName(oneLine(table.sheet.name), taken) })),
  ];
}

/** Labels are unique in a ruleset, but each sheet may count its rows from 1. */
function distinguishLabels(tables: DecisionTable[]): void {
  const taken = new Set<string>();
  for (const { name, rows } of tables) {
    const clashes = rows.some(({ label }) => label !== undefined && taken.has(label));
    for (const row of rows)
      row.label &&= claimName(clashes ? `${name} ${row.label}` : row.label, taken);
  }
}

function declarations(
  variables: Map<string, NewVariable>,
  { members }: RulesetSyntax,
  rest: string,
  end: number,
): Edit[] {
  const insertAt = (at: number, insert: string): Edit => ({ from: at, to: at, insert });
  const all = [...variables];
  const lines = all.map(([name, { type }]) => `\n    ${type} ${quoteName(name)};`).join("");
  const section = members.findLast(({ kind }) => kind === "variables");
  const edits = [
    section
      ? insertAt(rest.lastIndexOf("}", section.to), `${lines.replace(/^\n {2}/, "")}\n  `)
      : insertAt(end, `  variables {${lines}\n  }\n`),
  ];
  for (const kind of ["inputs", "outputs"] as const) {
    const chosen = all.filter(([, each]) => (kind === "inputs" ? each.isInput : each.isOutput));
    const names = chosen.map(([name]) => quoteName(name)).join(", ");
    const list = members.findLast((member) => member.kind === kind);
    const last = list && "names" in list ? list.names.at(-1) : undefined;
    if (names)
      edits.push(
        last ? insertAt(last.to, `, ${names}`) : insertAt(end, `  ${kind} { ${names} };\n`),
      );
  }
  return all.length > 0 ? edits : [];
}

/** Calls the new tables at the end of `process`, each after those whose outputs it reads. */
function calls(
  tables: DecisionTable[],
  { members }: RulesetSyntax,
  rest: string,
  end: number,
): Edit[] {
  if (tables.length === 0) return [];
  const needsOf = (table: DecisionTable): DecisionTable[] => {
    const cells = table.rows.flatMap((row) => row.cells.filter((cell) => /[-+*/=<>(]/.test(cell)));
    const read = new Set([...table.inputs, ...cells].flatMap(namesIn));
    return tables.filter(
      (other) => other !== table && other.outputs.some(({ name }) => read.has(unquoteName(name))),
    );
  };
  const ordered = inOrderOfNeed(tables, needsOf, () => undefined);
  const lines = ordered.map(({ name }) => `  : ${quoteName(name)}();\n  `).join("");
  const process = members.find((member) => "name" in member && member.name.text === "process");
  if (!process) return [{ from: end, to: end, insert: `\n  void process() {\n  ${lines}}\n` }];
  const at = rest.lastIndexOf("}", process.to);
  return process.kind === "block" && !process.engine ? [{ from: at, to: at, insert: lines }] : [];
}

const AROUND = "ruleset R {";

/** Notes where in a printed table each cell of its sheet stands. */
function markCells(
  printed: string,
  typed: SheetTable,
  mark: (offset: number, origin: Origin) => void,
): void {
  const placed = tablesIn(parseRuleset(`${AROUND}${printed}}`).syntax).at(0);
  mark(0, typed.originAt(-1, -1));
  const markAll = (cells: { from: number }[], row: number): void =>
    cells.forEach(({ from }, column) => mark(from - AROUND.length, typed.originAt(row, column)));
  markAll(placed?.headings ?? [], -1);
  placed?.rows.forEach(({ from, cells }, row) => {
    mark(from - AROUND.length, typed.originAt(row, -1));
    markAll(cells, row);
  });
}
