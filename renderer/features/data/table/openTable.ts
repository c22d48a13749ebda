import {
  computed,
  inject,
  type InjectionKey,
  provide,
  type Ref,
  ref,
  shallowReactive,
  watch,
} from "vue";
import type { Edit } from "../../../../core/data/explore/editSchema";
import type { Area } from "../../../../core/data/explore/querySchema";
import type { AreaAction, TableView } from "../../../../main/ipc/calls/data";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { type Session, useSession } from "../../../ipc/work";
import { flushEdits } from "../../../project/autosave";
import { mayDelete } from "../../../project/dependants";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import { useLatest } from "../../../ui/useLatest";
import { type ShownTable, useTableView } from "../grid/useTableView";

interface Step {
  note: string;
  version: number;
}

/** What the views of a table's tab share: one process that holds the table, and its history. */
export interface OpenTable extends ShownTable {
  item(): Item;
  session: Session;
  /** The rows that show, in no special order: what the charts are of. */
  charted: Ref<TableView>;
  /** How many those are. */
  shownCount: Ref<number>;
  isSaving: Ref<boolean>;
  chartsAtWork: Set<object>;
  showAllRows(): void;
  edit(edit: Edit): Promise<void>;
  editArea(area: Area, action: AreaAction): Promise<void>;
  history: Ref<{ undo?: Step; redo?: Step } | undefined>;
  travel(direction: "undo" | "redo"): Promise<void>;
}

const OPEN_TABLE: InjectionKey<OpenTable> = Symbol("table");

export function provideOpenTable(item: () => Item, rows: () => number[] | undefined): OpenTable {
  const items = useItems();
  const session = useSession();
  const shown = useTableView(session, () => item().version, rows);
  const isSaving = ref(false);
  let queue: Promise<unknown> = Promise.resolve();

  /** Changes are made one after another, however fast the user types. */
  async function inTurn(change: () => Promise<unknown>): Promise<void> {
    const done = queue.then(change).then(items.refresh); // the next change needs the new version
    const turn = (queue = done.catch(() => {}));
    isSaving.value = true;
    await done.finally(() => turn === queue && (isSaving.value = false));
  }

  async function readHistory(): Promise<{ undo?: Step; redo?: Step }> {
    const versions = await call("items.versions", { item: item().id });
    const current = versions.find(({ id }) => id === item().version);
    const next = versions.find(({ parent }) => parent === item().version);
    return {
      undo: current?.parent ? { note: current.note, version: current.parent } : undefined,
      redo: next && { note: next.note, version: next.id },
    };
  }

  function showAllRows(): void {
    if (rows()) useTabs().openItem(item(), {});
  }

  const table: OpenTable = {
    ...shown,
    item,
    session,
    charted: computed(() => {
      const view = shown.view.value!;
      return { ...view, query: { ...view.query, sort: undefined } };
    }),
    shownCount: computed(() => shown.page.value?.total ?? shown.summary.value?.rowCount ?? 0),
    isSaving,
    chartsAtWork: shallowReactive(new Set()),
    showAllRows,
    async edit(edit) {
      if (edit.kind === "deleteColumn" && !(await mayDelete(item(), edit.column))) return;
      if (edit.kind === "rename") await flushEdits(); // so that they follow it
      await inTurn(() => session.call("data.edit", { item: item().id, edit }));
      if (edit.kind === "sort") showAllRows();
    },
    editArea(area, action) {
      const view = shown.pageView.value!;
      const followsEdit = isSaving.value || view.version !== item().version;
      return inTurn(() => {
        // An area means the rows that the user saw, which an edit under way may be about to move.
        const { filters = [], search, sort } = view.query;
        const isInPlace = followsEdit && filters.length === 0 && !search && !sort;
        const version = isInPlace ? item().version : view.version;
        return session.call("data.editArea", {
          item: item().id,
          view: { ...view, version },
          area,
          action,
        });
      });
    },
    history: useLatest(() => item().version, readHistory).value,
    travel: (direction) =>
      inTurn(async () => {
        const step = (await readHistory())[direction];
        if (step) await call("items.selectVersion", { version: step.version });
      }),
  };
  // Chosen rows are known by their numbers, which mean other rows once these have moved.
  watch(
    () => shown.summary.value?.rowCount,
    (_, before) => before !== undefined && showAllRows(),
  );
  provide(OPEN_TABLE, table);
  return table;
}

export function useOpenTable(): OpenTable {
  return inject(OPEN_TABLE)!;
}
