<script setup lang="ts">
import { computed, watch } from "vue";
import type { Side } from "../../../core/usecases";
import { plainCopy } from "../../ipc/gateway";
import { useItems } from "../../project/items";
import NoticeList from "../../ui/NoticeList.vue";
import SentenceText from "../../ui/SentenceText.vue";
import UiButton from "../../ui/UiButton.vue";
import { debugRuleset } from "../debugger/actions";
import { runInputOf } from "../debugger/session/runInput";
import ExampleInputs from "../questions/ExampleInputs.vue";
import QuestionState from "../questions/QuestionState.vue";
import { LONGER, useQuestion } from "../questions/useQuestion";
import { useRulesetDocument } from "../rules/document";
import { type Baseline, readBaseline } from "./baseline";

// Whether the versions agree on rows that no table has. `table` lends rows to stay near.
const props = defineProps<{ ruleset: number; baseline: Baseline; table?: number }>();

const { text } = useRulesetDocument(props.ruleset);
const question = useQuestion("questions.compare");
const { answer, isBusy } = question;
watch([text, () => props.baseline.version], question.clear);

async function inputOf(): Promise<Awaited<ReturnType<typeof runInputOf>>> {
  const input = await runInputOf(props.ruleset, text.value ?? "", props.table);
  return { ...input, setup: plainCopy(input.setup) };
}

function check(seconds?: number): void {
  const parts = Promise.all([inputOf(), readBaseline(props.baseline)]);
  void question.ask(parts.then(([input, old]) => ({ ...input, before: old.text, seconds })));
}

const verdict = computed(() => {
  if (!answer.value?.same) return { title: "found", tone: "warning" };
  return answer.value.proven
    ? { title: "proved the same", tone: "good" }
    : { title: "no difference found", tone: "warning" };
});

async function debug(side: Side): Promise<void> {
  const { inputs, differences } = answer.value!;
  const example = { title: "the two versions differ on them", inputs: inputs! };
  const topic = differences.length > 0 ? { variable: differences[0].name } : undefined;
  if (side === "after") return debugRuleset(props.ruleset, { example, topic });
  const { item, version } = props.baseline;
  const [{ setup, startedAt }, { aliases }] = [await inputOf(), await readBaseline(props.baseline)];
  const facts = setup.facts.flatMap(([name, id]) => {
    const table = useItems().byId(id ?? undefined);
    return table ? { role: `facts ${name}`, version: table.version } : [];
  });
  const sources = [{ role: "rules", version }, ...aliases, ...facts];
  debugRuleset(item, { example, topic, past: { setup, startedAt, sources } });
}
</script>

<template>
  <section class="card stack tight" aria-label="All possible rows">
    <div class="row">
      <div class="grow">
        <h3>All possible rows</h3>
        <p class="hint">Do the versions agree on every row, even those that no table has?</p>
      </div>
      <UiButton v-if="!answer && !isBusy" @click="check()">Check all rows</UiButton>
    </div>
    <QuestionState :question label="Comparing all rows" @retry="check()" />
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
      <div v-else-if="!answer.proven">
        <UiButton small @click="check(LONGER.seconds)">{{ LONGER.title }}</UiButton>
      </div>
      <NoticeList :notices="answer.notices" />
    </template>
  </section>
</template>
