<script setup lang="ts">
import { computed, watch } from "vue";
import type { Side } from "../../../core/usecases";
import type { Item, Source } from "../../../main/store/types";
import { plainCopy } from "../../ipc/gateway";
import { useChanges } from "../../project/changes";
import { useItems } from "../../project/items";
import SentenceText from "../../ui/SentenceText.vue";
import UiButton from "../../ui/UiButton.vue";
import { type Baseline, readBaseline } from "../backtest/baseline";
import { debugRuleset, type Launch } from "../debugger/actions";
import { runInputOf } from "../debugger/session/runInput";
import { useRulesetDocument } from "../rules/document";
import ExampleInputs from "./ExampleInputs.vue";
import QuestionNotices from "./QuestionNotices.vue";
import QuestionState from "./QuestionState.vue";
import { useSetupMark } from "./stored";
import { useQuestion } from "./useQuestion";

// Whether a ruleset and a baseline agree for all inputs. An example stays near the rows of `table`.
const props = defineProps<{ item: Item; baseline: Baseline; table?: number }>();

const { id } = props.item;
const items = useItems();
const { text } = useRulesetDocument(id);
const question = useQuestion("questions.compare");
const { answer, isBusy } = question;
/** How the debugger runs the baseline of the latest asking. */
let past: NonNullable<Launch["past"]>;

async function ask(seconds?: number): Promise<void> {
  const input = runInputOf(id, text.value ?? "", props.table).then(async (given) => {
    await items.refresh();
    const { baseline } = props;
    const version = baseline.item === id ? baseline.version : items.byId(baseline.item)!.version;
    const { text: before, aliases } = await readBaseline({ ...baseline, version });
    const sources: Source[] = [{ role: "rules", version }, ...aliases];
    past = { setup: plainCopy(given.setup), startedAt: given.startedAt, sources };
    return { ...given, setup: past.setup, before, seconds };
  });
  await question.ask(input, `Comparing ${props.item.name} for all inputs`);
}

const changes = useChanges(() =>
  answer.value && props.baseline.item !== id
    ? [...answer.value.sources, { ...past.sources[0], role: "baseline" }]
    : answer.value?.sources,
);
watch([text, () => props.baseline.key, useSetupMark(id)], question.clear);
watch(changes, (changed) => changed && question.clear());

const verdict = computed(() => {
  if (!answer.value?.same) return { title: "differ", tone: "warning" };
  return answer.value.proven ? { title: "proved", tone: "good" } : { title: "not proved" };
});

function debug(side: Side): void {
  const { sides, sources } = answer.value!;
  const { inputs, variable } = sides[side];
  const example = { title: "the versions differ on them", inputs };
  const topic = variable === undefined ? undefined : { variable };
  if (side === "after") return debugRuleset(id, { example, topic });
  const pinned = [...past.sources, ...sources.filter(({ role }) => role !== "rows")];
  debugRuleset(props.baseline.item, { example, topic, past: { ...past, sources: pinned } });
}
</script>

<template>
  <section class="stack dense breaks agreement" aria-label="For all inputs" aria-live="polite">
    <template v-if="answer">
      <p>
        <span class="badge" :class="verdict.tone">{{ verdict.title }}</span>
        {{ " " }}
        <SentenceText :sentence="answer.summary" />
      </p>
      <template v-if="answer.inputs">
        <ExampleInputs :inputs="answer.inputs" />
        <p class="row wrap fine links">
          <button class="link" @click="debug('before')">Debug the old version</button>
          <button class="link" @click="debug('after')">Debug the new version</button>
        </p>
      </template>
      <QuestionNotices :notices="answer.notices" :is-unfinished="!answer.proven" @retry="ask" />
    </template>
    <p v-else-if="!isBusy && !question.wasCancelled.value" class="row">
      <UiButton small @click="ask()">Do they always agree?</UiButton>
      <span class="hint truncate">Asks about all possible inputs, not only a table’s rows.</span>
    </p>
    <QuestionState :question label="Comparing for all inputs" @retry="ask()" />
  </section>
</template>

<style scoped>
.agreement {
  flex: none;
  max-height: 40%;
  padding: 8px 16px;
  overflow: auto;
  border-top: 1px solid var(--border);
}
.badge {
  margin-right: 4px;
}
.links {
  gap: 0 16px;
}
</style>
