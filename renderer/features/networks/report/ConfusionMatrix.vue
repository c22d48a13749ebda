<script setup lang="ts">
import { computed } from "vue";
import { formatNumber } from "../../../../core/base/numberText";
import { countOf } from "../../../../core/base/words";
import type { ClassMetrics } from "../../../../core/learning/evaluation/metrics";
import ModelCard from "../model/ModelCard.vue";
import { type CutoffTrial, useOpenModel } from "../model/openModel";
import { showRows } from "./showRows";

const MOST_CLASSES = 40;

const props = defineProps<{ metrics: ClassMetrics; choice?: CutoffTrial }>();

const { session, version, summary } = useOpenModel();
const names = computed(() => props.metrics.classes.map((each) => String(each.class)));
/** Of very many classes, the largest. */
const shown = computed(() =>
  [...names.value.keys()]
    .sort((a, b) => props.metrics.classes[b].support - props.metrics.classes[a].support)
    .slice(0, MOST_CLASSES)
    .sort((a, b) => a - b),
);
const hint = computed(() => {
  const cut =
    names.value.length > MOST_CLASSES ? ` These are the ${MOST_CLASSES} largest classes.` : "";
  return `Rows by their actual class (down) and predicted class (across). Click a count to see its rows.${cut}`;
});

function describe(actual: number, predicted: number): string {
  const rows = countOf(props.metrics.confusion[actual][predicted], "row");
  return `${rows} of ${names.value[actual]} predicted as ${names.value[predicted]}`;
}

function tint(actual: number, predicted: number): string {
  const share = props.metrics.confusion[actual][predicted] / props.metrics.classes[actual].support;
  return `color-mix(in srgb, var(--${actual === predicted ? "series-1" : "bad"}) ${12 + 26 * share}%, transparent)`;
}

async function open(actual: number, predicted: number): Promise<void> {
  const rows = await session.call("networks.cell", {
    model: version.value,
    actual,
    predicted,
    choice: props.choice,
  });
  await showRows(summary.value.run!, rows, describe(actual, predicted));
}
</script>

<template>
  <ModelCard title="Confusion matrix" :hint="hint">
    <div class="grow matrix">
      <table>
        <thead>
          <tr>
            <td />
            <th
              v-for="predicted in shown"
              :key="predicted"
              scope="col"
              class="truncate"
              :title="names[predicted]"
            >
              {{ names[predicted] }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="actual in shown" :key="actual">
            <th scope="row" class="truncate" :title="names[actual]">{{ names[actual] }}</th>
            <td v-for="predicted in shown" :key="predicted">
              <button
                v-if="metrics.confusion[actual][predicted] > 0"
                :style="{ background: tint(actual, predicted) }"
                :aria-label="describe(actual, predicted)"
                @click="open(actual, predicted)"
              >
                {{ formatNumber(metrics.confusion[actual][predicted]) }}
              </button>
              <span v-else class="muted">0</span>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </ModelCard>
</template>

<style scoped>
.matrix {
  flex-basis: auto;
  max-height: 440px;
  overflow: auto;
}
table {
  width: 100%;
  height: 100%;
  border-spacing: 3px;
  text-align: center;
}
th {
  max-width: 40px;
  height: 24px;
  color: var(--text-muted);
  font-size: var(--text-small);
  font-weight: 550;
}
th[scope="row"] {
  width: 1%;
  max-width: 130px;
  padding-right: 6px;
  text-align: right;
}
tbody td {
  min-width: 32px;
  height: 28px;
  padding: 0;
  border-radius: 4px;
  background: var(--surface);
}
button {
  width: 100%;
  height: 100%;
  border-radius: 4px;
  font-weight: 600;
  cursor: pointer;
}
button:hover {
  box-shadow: inset 0 0 0 1px var(--text-muted);
}
</style>
