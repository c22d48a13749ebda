<script setup lang="ts">
import { computed, watch } from "vue";
import type { Side } from "../../../core/usecases";
import type { Item, Source } from "../../../main/store/types";
import { plainCopy } from "../../ipc/gateway";
import { useChanges } from "../../project/changes";
import { useItems } from "../../project/items";
import SentenceText from "../../ui/SentenceText.vue";
import UiButton from "../../ui/UiButton.vue";
import { debugRuleset, type Launch } from "../debugger/actions";
import { runInputOf } from "../debugger/session/runInput";
import { useRulesetDocument } from "../rules/document";
import ExampleInputs from "../questions/ExampleInputs.vue";
import QuestionNotices from "../questions/QuestionNotices.vue";
import QuestionState from "../questions/QuestionState.vue";
import { useSetupMark } from "../questions/stored";
import { useQuestion } from "../questions/useQuestion";
import { type Baseline, readBaseline } from "./baseline";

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
// With a shallow ref among the sources, any refresh of the baseline would count as a change.
watch([() => text.value, () => props.baseline.key, useSetupMark(id)], question.clear);
watch(changes, (changed) => changed && question.clear());

const verdict = computed(() => {
  if (!answer.value?.same) return { title: "found", tone: "warning" };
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
  <section class="card stack tight" aria-label="All possible rows">
    <div class="row">
      <div class="grow">
        <h3>All possible rows</h3>
        <p class="hint">Do the versions agree on every row, even those that no table has?</p>
      </div>
      <UiButton v-if="!answer && !isBusy" @click="ask()">Check all rows</UiButton>
    </div>
    <QuestionState :question label="Comparing all rows" @retry="ask()" />
    <template v-if="answer">
      <p role="status">
        <span class="badge" :class="verdict.tone">{{ verdict.title }}</span>
        {{ " " }}
        <SentenceText :sentence="answer.summary" />
      </p>
      <template v-if="answer.inputs">
        <ExampleInputs :inputs="answer.inputs" />
        <div class="row">
          <UiButton small @click="debug('before')">Debug the old version</UiButton>
          <UiButton small @click="debug('after')">Debug the new version</UiButton>
        </div>
      </template>
      <QuestionNotices :notices="answer.notices" :is-unfinished="!answer.proven" @retry="ask" />
    </template>
  </section>
</template>
