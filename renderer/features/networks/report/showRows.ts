import type { Run } from "../../../../core/learning";
import { openDialog } from "../../../ui/dialogs";
import RowsDialog from "./RowsDialog.vue";

/** Shows some of the rows that a run was judged on. */
export function showRows(run: Run, rows: ArrayLike<number>, title: string): Promise<void> {
  return openDialog(RowsDialog, { title, rows, version: (run.test ?? run.data).version });
}
