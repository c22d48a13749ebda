<script setup lang="ts">
import { computed } from "vue";
import { formatNumber, formatPercent } from "../../../../core/base/numberText";
import type { Prediction } from "../../../../core/learning/predict/decode";
import type { FilledInput } from "../../../../core/learning/predict/encode";
import UiNotice from "../../../ui/UiNotice.vue";
import UiStat from "../../../ui/UiStat.vue";
import { useOpenModel } from "../model/openModel";
import ShareBar from "../ShareBar.vue";

const MOST_SCORES = 14;

const props = defineProps<{ answer: Prediction & { filledIn: FilledInput[] } }>();

const { summary } = useOpenModel();
const output = computed(() => summary.value.output);
const scores = computed(() => Object.entries(props.answer.scores));
const best = computed(() => scores.value.toSorted((a, b) => b[1] - a[1]).slice(0, MOST_SCORES));
const chosen = computed(() => [props.answer.prediction].flat().map(String));
const cutoff = computed(() => {
  if (output.value.task !== "classification" || !output.value.positive) return undefined;
  const { classes, positive } = output.value;
  return `The cut-off makes it ${classes[positive.index]} from ${formatPercent(positive.cutoff)} on.`;
});
</script>

<template>
  <section class="card stack" aria-label="Prediction" aria-live="polite">
    <template v-if="output.task === 'regression'">
      <UiStat
        v-for="[name, value] in scores"
        :key="name"
        :label="`Predicted ${name}`"
        :value="formatNumber(value, 5)"
      />
    </template>
    <template v-else>
      <UiStat
        :label="`Predicted ${output.task === 'classification' ? output.target : 'labels'}`"
        :value="chosen.join(', ') || 'None'"
      />
      <ul aria-label="Scores">
        <ShareBar
          v-for="[name, score] in best"
          :key="name"
          :name="name"
          :share="score"
          :value="output.task === 'classification' ? formatPercent(score) : score.toFixed(3)"
          :faint="!chosen.includes(name)"
        />
      </ul>
      <p v-if="cutoff" class="hint">{{ cutoff }}</p>
    </template>
    <UiNotice v-if="answer.filledIn.length > 0"
      >Filled in with typical values:
      {{ answer.filledIn.map(({ column }) => column).join(", ") }}.</UiNotice
    >
  </section>
</template>
