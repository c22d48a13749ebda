<script setup lang="ts">
import { Plus, X } from "@lucide/vue";
import { computed, ref, watch } from "vue";
import { type ClassMetrics, costsIn, usualPositive } from "../../../../core/learning";
import { messageOf } from "../../../ui/toasts";
import { typedNumber } from "../../../ui/typedNumber";
import UiButton from "../../../ui/UiButton.vue";
import ModelCard from "../model/ModelCard.vue";
import { useOpenModel } from "../model/openModel";

interface Line {
  actual: string;
  predicted: string;
  cost: string;
}

const props = defineProps<{ metrics: ClassMetrics }>();

const { session, version, summary } = useOpenModel();
const names = computed(() => summary.value.scoreNames);
const stored = computed(() =>
  costsIn(summary.value.output).map(({ actual, predicted, cost }): Line => ({
    actual: String(actual),
    predicted: String(predicted),
    cost: String(cost),
  })),
);
const lines = ref<Line[]>([]);
const error = ref<string>();

/** The first mistake that has no line yet, beginning with those that miss the rarest class. */
const unlisted = computed((): Line | undefined => {
  const rarest = names.value[usualPositive(props.metrics.classes.slice(0, names.value.length))];
  for (const actual of [rarest, ...names.value]) {
    const listed = lines.value
      .filter((line) => line.actual === actual)
      .map((line) => line.predicted);
    const predicted = names.value.find((name) => name !== actual && !listed.includes(name));
    if (predicted !== undefined) return { actual, predicted, cost: "1" };
  }
  return undefined;
});

function add(): void {
  if (unlisted.value) lines.value.push(unlisted.value);
}

watch(
  stored,
  (now) => {
    error.value = undefined;
    lines.value = now.map((line) => ({ ...line }));
    while (now.length === 0 && lines.value.length < 2) add();
  },
  { immediate: true },
);
const isChanged = computed(() => JSON.stringify(lines.value) !== JSON.stringify(stored.value));

async function use(): Promise<void> {
  const costs = lines.value.map((line) => ({ ...line, cost: typedNumber(line.cost) }));
  error.value = costs.every(({ cost }) => Number.isFinite(cost))
    ? undefined
    : "Each cost needs a number.";
  if (error.value) return;
  await session
    .call("networks.setCosts", { model: version.value, costs })
    .catch((thrown: unknown) => (error.value = messageOf(thrown)));
}
</script>

<template>
  <ModelCard
    title="Costs"
    hint="Say what each mistake costs, and the model gives the answer that costs least on average, in place of a cut-off. Any other mistake costs 1."
  >
    <form class="stack" novalidate @submit.prevent="use">
      <div
        v-for="(line, at) in lines"
        :key="at"
        class="row"
        role="group"
        :aria-label="`Cost ${at + 1}`"
      >
        <select v-model="line.actual" class="grow" aria-label="Actual class">
          <option v-for="name in names" :key="name" :value="name">{{ name }}</option>
        </select>
        <span class="muted">predicted as</span>
        <select v-model="line.predicted" class="grow" aria-label="Predicted class">
          <option v-for="name in names" :key="name" :value="name">{{ name }}</option>
        </select>
        <span class="muted">costs</span>
        <input v-model="line.cost" inputmode="decimal" aria-label="Amount" />
        <UiButton
          quiet
          small
          :icon="X"
          label="Remove this cost"
          :disabled="lines.length === 1"
          @click="lines.splice(at, 1)"
        />
      </div>
      <p v-if="error" class="hint error" role="alert">{{ error }}</p>
      <div class="row wrap">
        <UiButton small submit :disabled="!isChanged">Decide by these costs</UiButton>
        <UiButton v-if="unlisted" small quiet :icon="Plus" @click="add">Add a mistake</UiButton>
        <UiButton
          v-if="stored.length > 0"
          small
          quiet
          @click="session.call('networks.removeCutoff', { model: version })"
          >Remove the costs</UiButton
        >
      </div>
    </form>
  </ModelCard>
</template>

<style scoped>
select {
  width: 0;
}
span {
  white-space: nowrap;
}
input {
  width: 64px;
}
</style>
