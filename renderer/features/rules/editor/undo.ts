import { history, isolateHistory, redo, redoDepth, undo, undoDepth } from "@codemirror/commands";
import { Annotation, type Extension, Transaction, type TransactionSpec } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { shallowReactive } from "vue";
import { type Direction, type History, TYPING } from "../../../project/history";

const stepTitle = Annotation.define<string>();

/** Makes a transaction a step of its own, which Undo calls `title`. */
export function asStep(title: string): TransactionSpec {
  return { annotations: [stepTitle.of(title), isolateHistory.of("full")] };
}

/** CodeMirror's history, with a title and a time beside each of its steps. */
export function editorHistory(
  view: () => EditorView,
  onTravel: (title: string) => void,
): History & { extension: Extension } {
  const steps = shallowReactive<
    Record<Direction, { title: string; at: number; undoneAt: number }[]>
  >({
    undo: [],
    redo: [],
  });

  function follow(transaction: Transaction): void {
    const past = [...steps.undo];
    const future = [...steps.redo];
    const { startState, state } = transaction;
    if (transaction.isUserEvent("undo")) future.push({ ...past.pop()!, undoneAt: Date.now() });
    else if (transaction.isUserEvent("redo")) past.push(future.pop()!);
    else if (transaction.annotation(Transaction.addToHistory) !== false) {
      if (undoDepth(state) === undoDepth(startState)) past.pop(); // it joined the step before
      past.push({
        title: transaction.annotation(stepTitle) ?? TYPING,
        at: Date.now(),
        undoneAt: 0,
      });
    }
    steps.undo = past.slice(past.length - undoDepth(state));
    steps.redo = future.slice(future.length - redoDepth(state));
  }

  return {
    extension: [
      history({ minDepth: 1000 }),
      EditorView.updateListener.of(({ transactions }) =>
        transactions.filter(({ docChanged }) => docChanged).forEach(follow),
      ),
    ],
    next(direction) {
      const step = steps[direction].at(-1);
      if (!step) return undefined;
      const run = (): void => {
        onTravel(step.title);
        ({ undo, redo })[direction](view());
      };
      return { title: step.title, at: direction === "undo" ? step.at : step.undoneAt, run };
    },
  };
}
