import {
  computed,
  inject,
  type InjectionKey,
  nextTick,
  provide,
  type Ref,
  ref,
  shallowReactive,
  watch,
} from "vue";
import type { Area, Edit } from "../../../../core/data";
import type { AreaAction, TableView } from "../../../../main/ipc/calls/data";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { type Session, useSession } from "../../../ipc/work";
import { flushEdits, useTyping } from "../../../project/autosave";
import { mayDelete } from "../../../project/dependants";
import { useVersionHistory } from "../../../project/history";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import { useHistory } from "../../../shell/undo";
import { isArranged, type ShownTable, useTableView } from "../grid/useTableView";
import { type Provenance, useProvenance } from "./provenance";

/** What the views of a table's tab share: one process that holds the table. */
export interface OpenTable extends ShownTable {
  item(): Item;
  session: Session;
  provenance: Ref<Provenance | undefined>;
  /** The rows that show, in no special order: what the charts are of. */
  charted: Ref<TableView>;
  /** How many those are. */
  shownCount: Ref<number>;
  isSaving: Ref<boolean>;
  chartsAtWork: Set<object>;
  showAllRows(): void;
  edit(edit: Edit): Promise<void>;
  editArea(area: Area, action: AreaAction): Promise<void>;
}

const OPEN_TABLE: InjectionKey<OpenTable> = Symbol("table");

export function provideOpenTable(item: () => Item, rows: () => number[] | undefined): OpenTable {
  const items = useItems();
  const session = useSession();
  const shown = useTableView(session, () => item().version, rows);
  const isSaving = ref(false);
  let queue: Promise<unknown> = Promise.resolve();

  /** Changes are made one after another, however fast the user types. */
  async function inTurn(change: () => Promise<Item | void>): Promise<void> {
    const done = queue.then(change).then(items.refresh); // the next change needs the new version
    const turn = (queue = done.catch(() => {}));
    isSaving.value = true;
    await done.finally(() => turn === queue && (isSaving.value = false));
  }

  /** The rows stay where they are, so that the next one down is still the next to edit. */
  const inPlace = (change: () => Promise<Item>): Promise<void> =>
    inTurn(async () => {
      const before = item().version;
      shown.holdRows(before, (await change()).version);
    });

  const versions = useVersionHistory(item, async (version) => {
    await flushEdits(); // so that they follow a column's name back
    await inTurn(() => call("items.selectVersion", { version }));
  });
  useHistory({ ...versions, settled: () => queue.then(() => nextTick()).then(versions.settled) });
  useTyping(async () => void (await queue));

  function showAllRows(): void {
    if (rows()) useTabs().openItem(item(), {});
  }

  const table: OpenTable = {
    ...shown,
    item,
    session,
    provenance: useProvenance(item),
    charted: computed(() => {
      const view = shown.view.value!;
      return { ...view, held: undefined, query: { ...view.query, sort: undefined } };
    }),
    shownCount: computed(() => shown.page.value?.total ?? shown.summary.value?.rowCount ?? 0),
    isSaving,
    chartsAtWork: shallowReactive(new Set()),
    showAllRows,
    async edit(edit) {
      if (edit.kind === "deleteColumn" && !(await mayDelete(item(), edit.column))) return;
      if (edit.kind === "rename") await flushEdits(); // so that they follow it
      const inOrder = edit.kind === "cells" ? inPlace : inTurn;
      await inOrder(() => session.call("data.edit", { item: item().id, edit }));
      if (edit.kind === "sort") showAllRows();
    },
    editArea(area, action) {
      const view = shown.pageView.value!;
      const followsEdit = isSaving.value || view.version !== item().version;
      return (action.kind === "paste" ? inPlace : inTurn)(() => {
        // An area means the rows that the user saw, which an edit under way may be about to move.
        const held = shown.heldAt(item().version);
        const isInPlace =
          held === (view.held ?? view.version) || (followsEdit && !isArranged(view.query));
        return session.call("data.editArea", {
          item: item().id,
          view: isInPlace ? { ...view, version: item().version, held } : view,
          area,
          action,
        });
      });
    },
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
