import { computed, type Ref, shallowRef, watch } from "vue";
import type { TestView } from "../../../../core/rules";
import type { RuleExplanation } from "../../../../main/ipc/calls/runs";
import { useLatest } from "../../../ui/useLatest";
import type { Run } from "../useRun";

/** Which row is explained: `row`, or else the first that holds `search` or did not fire the rule. */
export interface RowChoice {
  search: string;
  row?: number;
}

export interface RunExplanation {
  /** The rule that is asked about. */
  rule: Ref<string | undefined>;
  /** It stays when another rule is asked about, and when the rules run again. */
  choice: Ref<RowChoice>;
  /** After a new run, the earlier answer stays until the next has come. */
  explained: Readonly<Ref<RuleExplanation | undefined>>;
  /** Its tests, only while their places are in the text that ran last. */
  tests: Readonly<Ref<TestView[] | undefined>>;
  error: Ref<string | undefined>;
  isBusy: Ref<boolean>;
  /** Keeps the row that is on show, even if it was not chosen. */
  holdRow(): void;
}

/** Why a rule did or did not fire in the latest run. */
export function useRunExplanation({ session, outcome }: Run): RunExplanation {
  const rule = shallowRef<string>();
  const choice = shallowRef<RowChoice>({ search: "" });
  const runCount = shallowRef(0);

  const { value, error, busy } = useLatest(
    () => {
      const { rules = [], question } = outcome.value?.report ?? {};
      const asked = rules.find(({ name }) => name === rule.value);
      return asked && !question
        ? { rule: asked.name, ...choice.value, run: runCount.value }
        : undefined;
    },
    async ({ rule, search, row, run }) => ({
      rule,
      run,
      ...(await session.call(
        "runs.explain",
        { rule, search, row },
        { title: `Explaining ${rule}`, fraction: (done) => done },
      )),
    }),
  );
  const explained = computed(() => (value.value?.rule === rule.value ? value.value : undefined));
  const tests = computed(() =>
    explained.value?.run === runCount.value ? explained.value.answer?.conditions : undefined,
  );

  function holdRow(): void {
    const row = explained.value?.place?.row;
    if (row !== undefined) choice.value = { ...choice.value, row };
  }

  // After a rule is mended, the user wants to see what became of the same row.
  watch(outcome, () => (holdRow(), runCount.value++), { flush: "sync" });
  return { rule, choice, explained, tests, error, isBusy: busy, holdRow };
}
