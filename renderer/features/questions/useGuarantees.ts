import { computed, type ComputedRef, watch } from "vue";
import { type Digest, type Ruleset, walkExpression } from "../../../core/rules";
import type { GuaranteeResult } from "../../../core/usecases";
import type { Topic } from "../../../main/ipc/debugSchema";
import { plainCopy } from "../../ipc/gateway";
import { useChanges } from "../../project/changes";
import { useItems } from "../../project/items";
import { useOwnTab } from "../../shell/tabs";
import { debugRuleset } from "../debugger/actions";
import { usePlugins } from "../runs/plugins/plugins";
import { useRunSetup } from "../runs/setup/runSetup";
import { useSetupMark } from "./stored";
import { type Question, useQuestion } from "./useQuestion";

const PAUSE_MS = 600;

export type Standing = "proved" | "unproved" | "broken" | "checking" | "unchecked";

export interface Guarantees {
  /** Those in the text. A result is only ever that of the present rules, models and tables. */
  list: ComputedRef<
    { name: string; text: string; line: number; standing: Standing; result?: GuaranteeResult }[]
  >;
  question: Question<"questions.guarantees">;
  check(seconds?: number): Promise<void>;
  debug(result: GuaranteeResult): void;
}

/** Checks a ruleset's guarantees after each change, while its tab shows. `digest` may lag behind `text`. */
export function useGuarantees(
  item: number,
  text: () => string | undefined,
  digest: () => Digest | undefined,
): Guarantees {
  const question = useQuestion("questions.guarantees");
  const { answer, fault, isBusy, wasCancelled } = question;
  const { state: setup, loaded } = useRunSetup(item);
  const plugins = usePlugins();
  const items = useItems();
  const tab = useOwnTab();

  const declared = computed(() => digest()?.ruleset.guarantees ?? []);
  const canCheck = computed(() => {
    const { ruleset, errorCount } = digest() ?? {};
    return declared.value.length > 0 && errorCount === 0 && ruleset?.source === text();
  });
  const form = useSetupMark(item);
  const changes = useChanges(() => answer.value?.sources);

  async function check(seconds?: number): Promise<void> {
    await question.ask(
      loaded.then(() => ({
        text: text() ?? "",
        plugins: plugins.paths,
        setup: plainCopy(setup.value),
        startedAt: Date.now(),
        seconds,
      })),
    );
  }

  watch([text, form, () => String(plugins.paths)], question.clear, { flush: "sync" });
  watch(changes, (changed) => changed && question.clear(), { flush: "sync" });
  // What was missing may be there now.
  watch(
    () => JSON.stringify([items.ofKind("model"), items.ofKind("table")]),
    () => fault.value && question.clear(),
  );

  const isDue = computed(
    () => canCheck.value && !answer.value && !fault.value && !isBusy.value && !wasCancelled.value,
  );
  watch(
    [isDue, () => tab?.isActive.value !== false, text, form],
    ([isWanted, isShown], _, onCleanup) => {
      if (!isWanted || !isShown) return;
      const timer = setTimeout(() => void check(), PAUSE_MS);
      onCleanup(() => clearTimeout(timer));
    },
    { immediate: true },
  );

  function standingOf(result?: GuaranteeResult): Standing {
    if (result) return !result.holds ? "broken" : result.proven ? "proved" : "unproved";
    return digest()?.errorCount || fault.value || wasCancelled.value ? "unchecked" : "checking";
  }

  return {
    list: computed(() =>
      declared.value.map(({ name, text, line }) => {
        const result = answer.value?.guarantees.find((each) => each.name === name);
        return { name, text, line, result, standing: standingOf(result) };
      }),
    ),
    question,
    check,
    debug({ name, inputs }) {
      debugRuleset(item, {
        example: { title: `they break the guarantee ${name}`, inputs: inputs! },
        topic: resultTestedBy(name, digest()!.ruleset),
      });
    },
  };
}

/** The first variable of a guarantee's conclusion that is no input. */
function resultTestedBy(
  name: string,
  { guarantees, variables, inputs }: Ruleset,
): Topic | undefined {
  const read: number[] = [];
  walkExpression(guarantees.find((each) => each.name === name)!.conclusion, (part) => {
    if (part.kind === "variable") read.push(part.variable);
  });
  const variable = read.find((each) => !inputs.includes(each)) ?? read.at(0);
  return variable === undefined ? undefined : { variable: variables[variable].name };
}
