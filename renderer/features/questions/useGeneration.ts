import { shallowRef, watch } from "vue";
import { countOf } from "../../../core/base";
import type { TestCase } from "../../../core/rules";
import type { Item } from "../../../main/store/types";
import { Timeline } from "../../project/history";
import { useHistory, useUndoOffer } from "../../shell/undo";
import { runInputOf } from "../debugger/session/runInput";
import { useStoredTests } from "../debugger/session/stored";
import { newCases } from "../debugger/testing/caseLists";
import { type Question, useQuestion } from "./useQuestion";

export interface Generation {
  /** Its answer lasts until the rules change. */
  question: Question<"questions.generate">;
  start(seconds?: number): Promise<void>;
}

/** Adds the cases that a ruleset's saved ones lack, as one step of Undo. */
export function useGeneration(item: () => Item, text: () => string): Generation {
  const { id } = item();
  const question = useQuestion("questions.generate");
  const { state: tests, loaded } = useStoredTests(id);
  const timeline = useHistory(new Timeline());
  const offer = useUndoOffer();
  watch(text, () => (question.isBusy.value ? question.cancel() : question.clear()));

  function add(cases: TestCase[]): void {
    const { table } = tests.value;
    let names = new Set<string>();
    /** While they are out of the list. They may have followed a rename before they were taken out. */
    const absent = shallowRef<TestCase[] | undefined>(cases);
    function redo(): void {
      const added = newCases(tests.value.cases, absent.value ?? []);
      Object.assign(tests.value, { cases: [...tests.value.cases, ...added], table: null });
      names = new Set(added.map(({ name }) => name));
      absent.value = undefined;
    }
    function undo(): void {
      const all = tests.value.cases;
      absent.value = all.filter(({ name }) => names.has(name));
      Object.assign(tests.value, { cases: all.filter(({ name }) => !names.has(name)), table });
      question.clear();
    }
    redo();
    const allows = (way: string): boolean => (way === "undo") === (absent.value === undefined);
    timeline.record({ title: "Generate cases", undo, redo, allows });
    offer(`Added ${countOf(cases.length, "case")}`, undo);
  }

  async function start(seconds?: number): Promise<void> {
    const [input] = await Promise.all([runInputOf(id, text()), loaded]);
    const title = `Generating cases for ${item().name}`;
    const answer = await question.ask({ ...input, cases: tests.value.cases, seconds }, title);
    if (!answer) return;
    const cases = newCases(tests.value.cases, answer.cases);
    question.answer.value = { ...answer, cases };
    if (cases.length > 0) add(cases);
  }

  return { question, start };
}
