<script setup lang="ts">
import { useTemplateRef, watch } from "vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import type { Launch } from "../../debugger/actions";
import RuleVerdict from "../../debugger/explain/RuleVerdict.vue";
import { showValue } from "../results/showValue";
import RowFinder from "./RowFinder.vue";
import type { RunExplanation } from "./useRunExplanation";

// Why a rule did or did not fire, shown under its name among a run's results.
const props = defineProps<{ explanation: RunExplanation; isOverTable: boolean }>();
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
      <p v-if="explained.place" class="row wrap fine cells" role="group" aria-label="The row">
        <span v-for="[name, value] in explained.place.cells" :key="name" class="truncate">
          <span class="muted">{{ name }}</span> {{ showValue(value) }}
        </span>
        <span v-for="[name, value] in explained.place.outputs" :key="name" class="truncate bold">
          <span class="muted">→ {{ name }}</span> {{ showValue(value) }}
        </span>
      </p>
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
  gap: 0 10px;
  padding-bottom: 8px;
  border-bottom: 1px solid var(--border);
}
.links {
  gap: 4px 16px;
}
</style>
