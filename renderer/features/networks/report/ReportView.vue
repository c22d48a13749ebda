<script setup lang="ts">
import { FileQuestion } from "@lucide/vue";
import { computed, ref, watch } from "vue";
import {
  candidateTable,
  coefficientTable,
  describeLearning,
  linesOfRun,
  LOSS_MEANING,
  outputTable,
} from "../../../../core/learning";
import { useLatest } from "../../../ui/useLatest";
import { lossChart } from "../lossChart";
import ModelCard from "../model/ModelCard.vue";
import { type CutoffTrial, useOpenModel } from "../model/openModel";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import EmptyState from "../../../ui/EmptyState.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useTraining } from "../training/trainingStore";
import TrainingRemarks from "../TrainingRemarks.vue";
import BreakdownTable from "./BreakdownTable.vue";
import ConfusionMatrix from "./ConfusionMatrix.vue";
import CostForm from "./CostForm.vue";
import CutoffCurves from "./CutoffCurves.vue";
import FitChart from "./FitChart.vue";
import HeadlineFigures from "./HeadlineFigures.vue";
import ReliabilityChart from "./ReliabilityChart.vue";
import RunStory from "./RunStory.vue";
import TableCard from "./TableCard.vue";

const emit = defineEmits<{ predict: []; retrain: [] }>();

const { session, version, summary } = useOpenModel();
const report = computed(() => summary.value.run?.report);

/** A cut-off that is being tried: every figure follows it, and the model does not. */
const trial = ref<CutoffTrial>();
watch(version, () => (trial.value = undefined));
const { value: tried, error } = useLatest(
  () => trial.value && { model: version.value, ...trial.value },
  (input) => session.call("networks.tryCutoff", input),
);
const findings = computed(() => tried.value ?? report.value);
const metrics = computed(() => findings.value?.metrics);

/** A remedy opens the form for another run, with the change made. */
function actionFor(options: object): (() => void) | undefined {
  const training = useTraining();
  if (training.busyWith || Object.values(options).includes(null)) return undefined;
  return () => {
    emit("retrain");
    training.change(options);
  };
}

const curve = computed(() =>
  lossChart(linesOfRun(report.value?.history ?? [], report.value?.bestEpoch), report.value?.step),
);

const table = computed(() => metrics.value && outputTable(metrics.value));
const candidates = computed(() => report.value && candidateTable(report.value));
const coefficients = computed(() =>
  coefficientTable(summary.value.output.task, summary.value.coefficients),
);
</script>

<template>
  <div v-if="!report && coefficients" class="scroll padded stack">
    <p class="muted">
      This model was trained elsewhere, and its file holds no report.
      <button class="link" @click="$emit('predict')">Try a prediction</button>
    </p>
    <TableCard :table="coefficients" />
  </div>
  <EmptyState
    v-else-if="!summary.run || !report"
    :icon="FileQuestion"
    title="This model was trained elsewhere"
  >
    Its file holds no report. You can predict with it, look inside it, use it in rules and export
    it.
    <template #actions
      ><UiButton primary @click="$emit('predict')">Try a prediction</UiButton></template
    >
  </EmptyState>
  <div v-else class="scroll padded stack">
    <RunStory :run="summary.run" />
    <TrainingRemarks :of="report" :action-for />
    <UiNotice v-if="error" tone="error">{{ error }}</UiNotice>
    <HeadlineFigures
      v-if="metrics"
      :metrics
      :baseline="findings!.baseline"
      :intervals="findings!.intervals"
    />
    <div class="card-grid">
      <ConfusionMatrix
        v-if="metrics && 'confusion' in metrics"
        :metrics="metrics"
        :choice="trial"
      />
      <FitChart v-if="metrics && 'r2' in metrics" />
      <TableCard v-if="candidates" :table="candidates" />
      <TableCard v-if="coefficients" :table="coefficients" />
      <ModelCard
        v-if="report.epochs > 0"
        title="Learning"
        :hint="`${describeLearning(report)} ${LOSS_MEANING}`"
      >
        <ChartCanvas
          class="grow curve"
          :label="`Loss by ${report.step ?? 'epoch'}`"
          :config="curve"
        />
      </ModelCard>
      <template v-if="metrics">
        <CutoffCurves v-if="!('r2' in metrics)" v-model="trial" :metrics="metrics" />
        <ReliabilityChart v-if="report.reliability" :reliability="report.reliability" />
        <CostForm v-if="'classes' in metrics" :metrics />
        <TableCard v-if="table" :class="{ wide: 'labels' in metrics }" :table />
      </template>
      <BreakdownTable v-if="metrics" class="wide" :metrics :choice="trial" />
    </div>
  </div>
</template>

<style scoped>
.wide {
  grid-column: 1 / -1;
}
.curve {
  min-height: max(210px, 25vh);
}
</style>
