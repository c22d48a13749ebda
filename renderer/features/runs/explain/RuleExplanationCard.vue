<script setup lang="ts">
import { useTemplateRef, watch } from "vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import type { Launch } from "../../debugger/actions";
import RuleVerdict from "../../debugger/explain/RuleVerdict.vue";
import ExampleInputs from "../../questions/ExampleInputs.vue";
import RuleQuestions from "../../questions/RuleQuestions.vue";
import type { Subject } from "../../questions/subject";
import RowFinder from "./RowFinder.vue";
import type { RunExplanation } from "./useRunExplanation";

// Why a rule did or did not fire, shown under its name among a run's results.
const props = defineProps<{
  explanation: RunExplanation;
  isOverTable: boolean;
  subject?: Subject;
}>();
const emit = defineEmits<{ debug: [launch: Launch] }>();

const { rule, choice, explained, error, isBusy, holdRow } = props.explanation;

const card = useTemplateRef("card");
watch(
  () => explained.value !== undefined,
  () => card.value?.closest("li")?.scrollIntoView({ block: "nearest" }),
  { flush: "post" },
);

function explainOther(other: string): void {
  holdRow();
  rule.value = other;
}
</script>

<template>
  <section
    ref="card"
    class="card tight stack"
    :aria-label="`Explanation of ${rule}`"
    :aria-busy="isBusy"
  >
    <UiNotice v-if="error" tone="error">{{ error }}</UiNotice>
    <ProgressBar v-else-if="!explained && isBusy" label="Explaining" />
    <template v-else-if="explained">
      <RowFinder
        v-if="isOverTable && (explained.place || !explained.answer)"
        v-model="choice"
        :place="explained.place"
      />
      <ExampleInputs
        v-if="explained.place"
        class="cells"
        role="group"
        aria-label="The row"
        :inputs="explained.place.cells"
        :outputs="explained.place.outputs"
      />
      <template v-if="explained.answer">
        <RuleVerdict :answer="explained.answer" aria-live="polite" />
        <p class="row wrap fine links">
          <button
            v-if="explained.answer.by"
            class="link"
            @click="explainOther(explained.answer.by)"
          >
            Explain {{ explained.answer.by }}
          </button>
          <button
            class="link"
            @click="
              emit('debug', { row: explained.place?.row, topic: { rule: explained.answer.rule } })
            "
          >
            Open in the debugger
          </button>
        </p>
        <RuleQuestions v-if="subject" class="questions" :subject :answer="explained.answer" />
      </template>
    </template>
    <p v-else class="muted">The explanation was cancelled. Run the rules to ask again.</p>
  </section>
</template>

<style scoped>
.card {
  margin: 2px 0 8px;
  padding: 10px;
  background: var(--surface);
}
.cells {
  padding-bottom: 8px;
  border-bottom: 1px solid var(--border);
}
.questions {
  padding-top: 8px;
  border-top: 1px solid var(--border);
}
.links {
  gap: 4px 16px;
}
</style>
