<script setup lang="ts">
import { computed } from "vue";
import { formatNumber } from "../../../../core/base/numberText";
import type { Prediction } from "../../../../core/learning/predict/decode";
import type { RowAsSpikes } from "../../../../core/usecases/runAsSpikes";
import NoticeList from "../../../ui/NoticeList.vue";
import UiTable from "../../../ui/UiTable.vue";

const ROUNDING = 1e-9;

const props = defineProps<{ run: RowAsSpikes; time: number }>();

const isDecoded = computed(() =>
  props.run.stages.at(-1)!.times.every((fired) => fired <= props.time),
);
const scores = computed(() =>
  Object.entries(props.run.byModel.scores).map(([name, own]) => ({
    name,
    own,
    decoded: props.run.bySpikes.scores[name],
  })),
);
const gap = computed(() =>
  Math.max(...scores.value.map(({ own, decoded }) => Math.abs(own - decoded))),
);

function answerOf({ prediction }: Prediction): string | undefined {
  if (Array.isArray(prediction)) return prediction.join(", ") || "none";
  if (typeof prediction === "object") return undefined;
  return typeof prediction === "number" ? formatNumber(prediction, 6) : prediction;
}
</script>

<template>
  <section class="stack inspector outputs" aria-label="Decoded outputs" tabindex="0">
    <UiTable :titles="['Output', 'As spikes', 'Model']" :numbers="[1, 2]">
      <tr v-if="answerOf(run.byModel)" class="bold">
        <td>Prediction</td>
        <td class="number">{{ isDecoded ? answerOf(run.bySpikes) : "…" }}</td>
        <td class="number">{{ answerOf(run.byModel) }}</td>
      </tr>
      <tr v-for="{ name, own, decoded } in scores" :key="name">
        <td>{{ name }}</td>
        <td class="number">{{ isDecoded ? formatNumber(decoded) : "…" }}</td>
        <td class="number">{{ formatNumber(own) }}</td>
      </tr>
    </UiTable>
    <p class="hint">
      Each value is the time of one spike: larger is earlier.
      {{
        gap < ROUNDING
          ? "The scores are the same."
          : `The scores differ by at most ${formatNumber(gap, 2)}.`
      }}
    </p>
    <NoticeList :notices="run.notices" />
  </section>
</template>

<style scoped>
.outputs {
  padding: 8px 16px;
}
.table :deep(:is(th, td)) {
  padding-inline: 4px;
}
</style>
