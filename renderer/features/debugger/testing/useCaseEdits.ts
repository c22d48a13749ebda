import { claimName, ReckonError } from "../../../../core/base";
import type { Ruleset, TestCase, TestFailure } from "../../../../core/rules";
import { plainCopy } from "../../../ipc/gateway";
import { useSession } from "../../../ipc/work";
import { type Direction, Timeline } from "../../../project/history";
import { useHistory, useRemoval, useUndoOffer } from "../../../shell/undo";
import { openDialog } from "../../../ui/dialogs";
import { runInputOf } from "../session/runInput";
import { useStoredTests } from "../session/stored";
import CaseDialog from "./CaseDialog.vue";
import { checkCaseName, contentOf, unusedCaseName, withActual } from "./caseLists";

/** The changes that a user makes to a ruleset's saved cases. Each can be undone. */
export interface CaseEdits {
  create: () => Promise<void>;
  edit: (at: number) => Promise<void>;
  duplicate: (at: number) => void;
  remove: (at: number) => void;
  /** Makes a failing case expect what it gave. */
  accept: (failure: TestFailure) => void;
}

export function useCaseEdits(
  item: number,
  rules: () => { text: string; ruleset?: Ruleset },
): CaseEdits {
  const { state: tests } = useStoredTests(item);
  const cases = (): TestCase[] => tests.value.cases;
  const session = useSession();
  const timeline = useHistory(new Timeline());
  const offerUndo = useUndoOffer();
  const removeCase = useRemoval(cases);

  /** Puts a case in the place of another, or with no other inserts it. Gives what takes that back. */
  function put(title: string, at: number, after: TestCase, before?: TestCase): () => void {
    function swap(from: TestCase | undefined, to: TestCase | undefined): void {
      const place = from ? cases().indexOf(from) : at;
      if (place >= 0) cases().splice(place, from ? 1 : 0, ...(to ? [to] : []));
    }
    const undo = (): void => swap(after, before);
    const redo = (): void => swap(before, after);
    const allows = (way: Direction): boolean =>
      way === "undo" ? cases().includes(after) : !before || cases().includes(before);
    redo();
    timeline.record({ title, undo, redo, allows });
    return undo;
  }

  async function openEditor(before?: TestCase): Promise<void> {
    const { text, ruleset } = rules();
    if (!ruleset) return;
    async function apply(draft: TestCase): Promise<void> {
      checkCaseName(
        draft.name,
        cases().filter(({ name }) => name !== before?.name),
      );
      if (draft.seed !== undefined && !Number.isSafeInteger(draft.seed))
        throw new ReckonError("The seed must be a whole number.");
      const isSame = before && contentOf(before) === contentOf(draft);
      if (isSame && before.name === draft.name) return;
      const after = isSame
        ? plainCopy(draft)
        : await session.call("debug.checkCase", { ...(await runInputOf(item, text)), draft });
      put(`${before ? "Edit" : "Add"} ${after.name}`, cases().length, after, before);
      tests.value.table = null;
    }
    const testCase = before ?? { name: unusedCaseName(cases()), set: {}, facts: {}, expect: {} };
    await openDialog(CaseDialog, {
      title: before ? "Edit the case" : "New case",
      testCase,
      ruleset,
      apply,
    });
  }

  return {
    create: () => openEditor(),
    edit: (at) => openEditor(cases()[at]),
    duplicate(at) {
      const original = cases()[at];
      const name = claimName(`${original.name} copy`, new Set(cases().map((each) => each.name)));
      put(`Duplicate ${original.name}`, at + 1, plainCopy({ ...original, name }));
    },
    remove: (at) => removeCase(at, cases()[at].name),
    accept({ row, name, differences }) {
      const before = cases()[row];
      const after = withActual(plainCopy(before), differences);
      offerUndo(
        `${name} now expects what it gave`,
        put(`Accept the result of ${name}`, row, after, before),
      );
    },
  };
}
