import { defineAsyncComponent } from "vue";
import type { TableView } from "../../../main/ipc/calls/data";
import type { Item } from "../../../main/store/types";
import { openDialog } from "../../ui/dialogs";

const ExportDialog = defineAsyncComponent(() => import("./table/ExportDialog.vue"));

/** What a grid shows: `count` rows of the table's `total`. */
export interface ShownRows {
  view: TableView;
  count: number;
  total: number;
}

/** `shown` is given while the grid shows other rows than the whole table, or another order. */
export function exportTable(item: Item, shown?: ShownRows): Promise<void> {
  return openDialog(ExportDialog, { item, shown });
}
