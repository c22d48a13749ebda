import { countOf } from "../../../../core/base";
import type { Filter, ShownColumn } from "../../../../core/data";
import { call } from "../../../ipc/gateway";
import { openDialog } from "../../../ui/dialogs";
import NameDialog from "../../../ui/NameDialog.vue";
import TypeDialog from "../columns/TypeDialog.vue";
import { FormulaDialog } from "../formulas/formulas";
import { cellInPage, type GridHandle } from "../grid/selection";
import { ROLE_TITLES } from "../words";
import FilterDialog from "./FilterDialog.vue";
import type { OpenTable } from "./openTable";

export interface MenuEntry {
  title: string;
  checked?: boolean;
  run(): unknown;
}

const when = (condition: boolean, ...entries: MenuEntry[]): MenuEntry[] =>
  condition ? entries : [];

const editFormula = (table: OpenTable, edited: ShownColumn): MenuEntry => ({
  title: "Edit Formula…",
  run: () => openDialog(FormulaDialog, { table, edited }),
});

/** Roles are set for all the selected columns, and everything else for the one with the cursor. */
export function columnMenu(
  table: OpenTable,
  grid: GridHandle,
  columns: ShownColumn[],
): MenuEntry[][] {
  const { edit, query } = table;
  const info = columns[grid.anchor.column];
  const column = info.name;
  const selected = columns.slice(grid.area.left, grid.area.right);
  const isRaw = !info.preparation?.derived;
  const sortEntry = (title: string, descending: boolean): MenuEntry => {
    const checked =
      query.value.sort?.column === column && query.value.sort.descending === descending;
    return {
      title,
      checked,
      run: () => (query.value.sort = checked ? undefined : { column, descending }),
    };
  };
  const several = selected.length > 1 ? ` (${countOf(selected.length, "column")})` : "";
  const roles = (["input", "output", "ignore"] as const).map((role) => ({
    title: `Role: ${ROLE_TITLES[role]}${several}`,
    checked: selected.every((each) => each.role === role),
    run: () => edit({ kind: "role", columns: selected.map(({ name }) => name), role }),
  }));
  const rename = (name: string): Promise<void> => edit({ kind: "rename", column, name });
  return [
    [
      sortEntry("Sort Ascending", false),
      sortEntry("Sort Descending", true),
      { title: "Filter…", run: () => openDialog(FilterDialog, { table, column }) },
    ],
    roles,
    [
      {
        title: "Rename…",
        run: () =>
          openDialog(NameDialog, {
            title: "Rename column",
            action: "Rename",
            name: column,
            apply: rename,
          }),
      },
      ...when(isRaw, {
        title: "Change Type…",
        run: () => openDialog(TypeDialog, { table, column: info }),
      }),
      ...when(isRaw && info.type === "text", {
        title: "Merge Spellings That Differ by Case",
        run: () => edit({ kind: "mergeCase", column }),
      }),
      ...when(!isRaw, editFormula(table, info)),
      {
        title: "Add a Formula Column…",
        run: () => openDialog(FormulaDialog, { table, about: info }),
      },
    ],
    [{ title: "Delete Column", run: () => edit({ kind: "deleteColumn", column }) }],
  ];
}

export function cellMenu(
  table: OpenTable,
  { area, anchor, select }: GridHandle,
  columns: ShownColumn[],
  startEditing: () => void,
): MenuEntry[][] {
  const { edit, editArea, copy, page } = table;
  const info = columns[anchor.column];
  const column = info.name;
  const isRaw = !info.preparation?.derived;
  const value = cellInPage(page.value, anchor.row, info)?.text;
  const quoted = `“${value && value.length > 24 ? `${value.slice(0, 24)}…` : value}”`;
  const addFilter = (test: Filter["test"]): void => {
    const { query } = table;
    query.value.filters = [...(query.value.filters ?? []), { column, test, value: value ?? "" }];
  };
  const merge = (to: string): Promise<void> => edit({ kind: "merge", column, from: value!, to });
  const addRow = async (): Promise<void> => {
    table.query.value = {};
    await edit({ kind: "addRow" });
    await table.settled();
    const last = { row: page.value!.total - 1, column: 0 };
    select({ anchor: last, head: last });
  };
  return [
    [
      isRaw ? { title: "Edit", run: startEditing } : editFormula(table, info),
      { title: "Copy", run: () => copy(area, false) },
      { title: "Copy with Column Names", run: () => copy(area, true) },
      {
        title: "Paste",
        run: async () => editArea(area, { kind: "paste", text: await call("app.paste", {}) }),
      },
    ],
    [
      ...when(value === "", {
        title: "Show Only Rows Missing This",
        run: () => addFilter("missing"),
      }),
      ...when(Boolean(value), { title: `Show Only ${quoted}`, run: () => addFilter("=") }),
      ...when(isRaw && Boolean(value), {
        title: `Treat Every ${quoted} as Missing`,
        run: () => edit({ kind: "missing", column, value: value! }),
      }),
      ...when(isRaw && info.type === "text" && Boolean(value), {
        title: `Rename or Merge ${quoted}…`,
        run: () =>
          openDialog(NameDialog, {
            title: `Rename every ${quoted}`,
            action: "Rename",
            name: value,
            apply: merge,
          }),
      }),
    ],
    [
      { title: "Add a Row at the End", run: addRow },
      {
        title: `Delete ${countOf(area.bottom - area.top, "Row")}`,
        run: () => editArea(area, { kind: "deleteRows" }),
      },
    ],
  ];
}
