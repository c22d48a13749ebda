import type { Session } from "../../../ipc/work";
import { openDialog } from "../../../ui/dialogs";
import NameDialog from "../../../ui/NameDialog.vue";
import { showToast } from "../../../ui/toasts";
import { useStoredTests } from "../session/stored";
import { checkCaseName, unusedCaseName } from "./caseLists";

/** Asks for a name, and keeps the row at a session's cursor as a case that expects what it gave. */
export async function saveAsCase(
  ruleset: number,
  session: Session,
  suggested?: string,
): Promise<void> {
  const { state: tests, loaded } = useStoredTests(ruleset);
  await loaded;
  async function apply(name: string): Promise<void> {
    const made = await session.call("debug.asCase", { name });
    checkCaseName(name, tests.value.cases);
    tests.value.cases.push(made);
    tests.value.table = null;
    showToast(`Saved ${name} among the ruleset’s tests`);
  }
  const name = suggested ?? unusedCaseName(tests.value.cases);
  await openDialog(NameDialog, { title: "Save as a test case", action: "Save", name, apply });
}
