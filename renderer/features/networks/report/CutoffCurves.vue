<script setup lang="ts">
import { computed, ref, watch } from "vue";
import { clamp, formatPercent } from "../../../../core/base";
import { type ClassMetrics, type LabelMetrics, usualPositive } from "../../../../core/learning";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import FetchError from "../../../ui/FetchError.vue";
import LazyInput from "../../../ui/LazyInput.vue";
import { typedNumber } from "../../../ui/typedNumber";
import UiButton from "../../../ui/UiButton.vue";
import { useLatest } from "../../../ui/useLatest";
import ModelCard from "../model/ModelCard.vue";
import { type CutoffTrial, useOpenModel } from "../model/openModel";
import { curveChart } from "./curveChart";

const props = defineProps<{ metrics: ClassMetrics | LabelMetrics }>();
const trial = defineModel<CutoffTrial | undefined>({ required: true });

const { session, version, summary } = useOpenModel();
const names = computed(() => summary.value.scoreNames);
const stored = computed(() => {
  const { output } = summary.value;
  if (output.task === "classification") return output.positive;
  const isFixed =
    output.task === "multilabel" && output.threshold.slice(0, -1).every((weight) => weight === 0);
  return isFixed ? { index: undefined, cutoff: output.threshold.at(-1)! } : undefined;
});
const isRemovable = computed(() => {
  const { output, run } = summary.value;
  if (output.task === "classification") return output.positive !== undefined;
  return run?.settings.cutoff !== undefined;
});
const otherRule = computed(() => {
  const { output } = summary.value;
  if (output.task === "classification" && output.costs) return "the costs decide";
  const isPlain = output.task === "classification" && !output.positive && !output.priors;
  return isPlain ? "the best score wins" : "the model's own rule decides";
});
const index = ref(
  stored.value?.index ??
    ("classes" in props.metrics
      ? usualPositive(props.metrics.classes.slice(0, names.value.length))
      : 0),
);
watch(index, () => (trial.value = undefined));

const storedCutoff = computed(() =>
  (stored.value?.index ?? index.value) === index.value ? stored.value?.cutoff : undefined,
);
/** Between two classes, costs or balancing amount to a cut-off. */
const impliedCutoff = computed(() => {
  const { output } = summary.value;
  if (output.task !== "classification" || names.value.length > 2) return undefined;
  if (!output.costs) return output.priors && Number(output.priors[index.value].toPrecision(3));
  const costOf = (actual: number, predicted: number): number =>
    output.costs!.find((each) => each[0] === actual && each[1] === predicted)?.[2] ??
    Number(actual !== predicted);
  const regret = (actual: number): number => costOf(actual, 1 - actual) - costOf(actual, actual);
  const share = regret(1 - index.value) / (regret(0) + regret(1));
  return Number.isNaN(share) ? undefined : Number(clamp(share, 0, 1).toPrecision(3));
});
const cutoff = computed({
  get: () => trial.value?.cutoff ?? storedCutoff.value ?? impliedCutoff.value ?? 0.5,
  set: (value) =>
    (trial.value = {
      cutoff: value,
      positive: "classes" in props.metrics ? names.value[index.value] : undefined,
    }),
});

/** The slider is too coarse for a very rare class. */
function typeCutoff(text: string): void {
  const typed = typedNumber(text);
  if (!Number.isNaN(typed)) cutoff.value = clamp(typed, 0, 1);
}

const fetched = useLatest(
  () => ({ model: version.value, index: index.value }),
  (input) => session.call("networks.curve", input),
);
const points = fetched.value;
const detection = computed(
  () => ("classes" in props.metrics ? props.metrics.classes : props.metrics.labels)[index.value],
);
const atCutoff = computed(() => points.value?.findLast((point) => point.cutoff >= cutoff.value));
const roc = computed(() =>
  curveChart(points.value ?? [], "falsePositiveRate", "recall", atCutoff.value),
);
const precision = computed(() =>
  curveChart(points.value ?? [], "recall", "precision", atCutoff.value),
);
</script>

<template>
  <ModelCard
    title="Cut-off"
    hint="The score from which the model says yes. A lower one finds more true cases and raises more false alarms; the dots show where it stands."
  >
    <template #controls>
      <select v-model="index" :aria-label="'classes' in metrics ? 'Positive class' : 'Label'">
        <option v-for="(name, at) in names" :key="at" :value="at">{{ name }}</option>
      </select>
    </template>
    <FetchError :of="fetched" />
    <div class="pair curves">
      <ChartCanvas label="ROC curve" :config="roc" />
      <ChartCanvas label="Precision-recall curve" :config="precision" />
    </div>
    <div class="row">
      <input
        v-model.number="cutoff"
        class="grow"
        type="range"
        min="0"
        max="1"
        step="0.01"
        aria-label="Cut-off"
      />
      <LazyInput
        class="exact"
        inputmode="decimal"
        aria-label="Exact cut-off"
        :text="String(cutoff)"
        @commit="typeCutoff"
      />
    </div>
    <div class="row wrap">
      <UiButton
        small
        :disabled="!trial"
        @click="session.call('networks.setCutoff', { model: version, ...trial! })"
        >Use in the model</UiButton
      >
      <UiButton small quiet :disabled="!trial" @click="trial = undefined">Reset</UiButton>
      <UiButton
        v-if="isRemovable"
        small
        quiet
        @click="session.call('networks.removeCutoff', { model: version })"
        >Remove from the model</UiButton
      >
    </div>
    <p class="hint" role="status">
      {{ trial ? "With this cut-off, it would find" : "It finds" }}
      {{ formatPercent(detection.recall) }} of {{ names[index] }}, and
      {{ formatPercent(detection.precision) }} of what it finds is right.
      <template v-if="!trial && storedCutoff === undefined"
        >No cut-off is set for it: {{ otherRule }}.</template
      >
    </p>
  </ModelCard>
</template>

<style scoped>
.curves {
  gap: 12px;
  height: max(200px, 21vh);
}
.exact {
  width: 72px;
}
</style>
