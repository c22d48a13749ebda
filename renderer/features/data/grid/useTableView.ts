import { computed, nextTick, type Ref, ref, shallowRef, watch } from "vue";
import { countOf } from "../../../../core/base";
import type { Area, Page, Query } from "../../../../core/data";
import type { TableSummary, TableView } from "../../../../main/ipc/calls/data";
import { call } from "../../../ipc/gateway";
import type { Session } from "../../../ipc/work";
import { showToast } from "../../../ui/toasts";
import { useLatest } from "../../../ui/useLatest";

/** How much is fetched around the cells in view. The next fetch starts halfway through it. */
const MARGIN = { rows: 80, columns: 6 };

export interface ShownTable {
  query: Ref<Query>;
  /** What is asked for, which `page` catches up with. */
  view: Ref<TableView | undefined>;
  summary: Ref<TableSummary | undefined>;
  page: Ref<Page | undefined>;
  /** The view that `page` is of. */
  pageView: Ref<TableView | undefined>;
  error: Ref<string | undefined>;
  /** Whether other rows or another order are on their way. */
  isPending: Ref<boolean>;
  show(area: Area): void;
  toggleSort(column: string): void;
  copy(area: Area, withNames: boolean): Promise<void>;
  /** Keeps the rows that a sort or filter shows in their places, across an edit of cells. */
  holdRows(before: number, edited: number): void;
  /** The version whose rows and order `version` shows, if they are held. */
  heldAt(version: number): number | undefined;
  releaseRows(): void;
  retry(): void;
  /** Resolves once `page` has caught up. */
  settled(): Promise<void>;
}

export function isArranged({ filters = [], search, sort }: Query): boolean {
  return filters.length > 0 || Boolean(search ?? sort);
}

/** A table version as a grid shows it: only the cells in view are fetched. */
export function useTableView(
  session: Session,
  version: () => number,
  rows: () => ArrayLike<number> | undefined,
): ShownTable {
  const query = ref<Query>({});
  const summary = useLatest(version, (wanted) => session.call("data.summary", { version: wanted }));
  const only = computed(() => {
    const given = rows();
    return given && { key: crypto.randomUUID(), rows: Int32Array.from(given) };
  });
  /** Versions that differ only in cells, the earliest first. */
  const hold = shallowRef<{ versions: number[]; rowCount?: number }>({ versions: [] });
  const heldAt = (version: number): number | undefined =>
    hold.value.versions.includes(version) ? hold.value.versions[0] : undefined;
  const releaseRows = (): void => void (hold.value = { versions: [] });
  watch([() => JSON.stringify(query.value), only], releaseRows, { flush: "sync" });

  function holdRows(before: number, edited: number): void {
    if (!isArranged(query.value)) return;
    const rowCount = summary.value.value?.rowCount;
    const goesOn = heldAt(before) !== undefined && hold.value.rowCount === rowCount;
    hold.value = { versions: [...(goesOn ? hold.value.versions : [before]), edited], rowCount };
  }

  const view = computed((): TableView | undefined => {
    if (!summary.value.value) return undefined;
    const { version, columns, rowCount } = summary.value.value;
    const exists = (part?: { column: string }): boolean =>
      columns.some(({ name }) => name === part?.column);
    const { filters, search, sort } = query.value;
    const valid = {
      filters: filters?.filter(exists),
      search,
      sort: exists(sort) ? sort : undefined,
    };
    const held = rowCount === hold.value.rowCount ? heldAt(version) : undefined;
    return { version, query: valid, only: only.value, held: held === version ? undefined : held };
  });

  const wanted = shallowRef<Area>({
    top: 0,
    bottom: MARGIN.rows,
    left: 0,
    right: 2 * MARGIN.columns,
  });
  const fetched = useLatest(
    () => view.value && { view: view.value, area: wanted.value },
    async (input) => ({ view: input.view, page: await session.call("data.page", input) }),
  );

  function show(area: Area): void {
    const near = widen(area, 0.5);
    const { top, bottom, left, right } = wanted.value;
    const isCovered =
      near.top >= top && near.bottom <= bottom && near.left >= left && near.right <= right;
    // In a drag of the scroll bar, every frame is a jump, and a margin of rows would never show.
    const isJump = area.top > bottom || area.bottom < top;
    if (!isCovered)
      wanted.value = {
        ...widen(area, 1),
        ...(isJump && { top: area.top, bottom: area.bottom + 1 }),
      };
  }

  function toggleSort(column: string): void {
    const { sort } = query.value;
    if (sort?.column !== column) query.value.sort = { column, descending: false };
    else query.value.sort = sort.descending ? undefined : { column, descending: true };
  }

  async function copy(area: Area, withNames: boolean): Promise<void> {
    const text = await session.call("data.copy", { view: view.value!, area, withNames });
    const count = (area.bottom - area.top) * (area.right - area.left);
    await call("app.copy", { text: count === 1 && !withNames ? text.slice(0, -1) : text });
    showToast(`Copied ${countOf(count, "cell")}`);
  }

  const error = computed(() => summary.error.value ?? fetched.error.value);
  const pageView = computed(() => fetched.value.value?.view);
  const isPending = computed(
    () => summary.busy.value || (fetched.busy.value && pageView.value !== view.value),
  );

  async function settled(): Promise<void> {
    for (await nextTick(); isPending.value; await nextTick()) {
      await new Promise((resolve) => watch(isPending, resolve, { once: true }));
    }
  }

  return {
    query,
    view,
    summary: summary.value,
    page: computed(() => fetched.value.value?.page),
    pageView,
    error,
    isPending,
    settled,
    show,
    toggleSort,
    copy,
    holdRows,
    heldAt,
    releaseRows,
    retry: () => [summary, fetched].forEach((each) => each.retry()),
  };
}

function widen({ top, bottom, left, right }: Area, share: number): Area {
  const [rows, columns] = [MARGIN.rows * share, MARGIN.columns * share];
  return {
    top: Math.max(0, top - rows),
    bottom: bottom + rows,
    left: Math.max(0, left - columns),
    right: right + columns,
  };
}
