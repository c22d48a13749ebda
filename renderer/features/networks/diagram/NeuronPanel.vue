<script setup lang="ts">
import { computed, ref } from "vue";
import { formatNumber } from "../../../../core/base";
import type { InspectedNeuron, NeuronPlace } from "../../../../core/learning";
import type { WeightEdit } from "../../../../core/usecases";
import UiButton from "../../../ui/UiButton.vue";
import UiTable from "../../../ui/UiTable.vue";

const PAGE = 200;

const props = defineProps<{ neuron: InspectedNeuron; place: NeuronPlace; hasRow: boolean }>();
const emit = defineEmits<{ edit: [change: WeightEdit] }>();

const shown = ref(PAGE);
const removed = computed(() => new Set(props.neuron.removedInputs));
const values = computed(() => [
  { label: "Net input", value: props.neuron.netInput, meaning: "The sum of inputs times weights." },
  {
    label: "Output",
    value: props.neuron.output,
    meaning: `After the ${props.neuron.activation} activation.`,
  },
  {
    label: "Error term",
    value: props.neuron.error,
    meaning: "How the row would push the net input.",
  },
]);

const short = (value: number | null | undefined): string =>
  value && Math.abs(value) < 0.001 ? value.toExponential(0) : formatNumber(value, 3);

function toggle(input: number): void {
  emit("edit", { action: removed.value.has(input) ? "restore" : "remove", ...props.place, input });
}
</script>

<template>
  <div class="scroll padded stack">
    <div class="row">
      <h2 class="truncate grow">{{ neuron.name }}</h2>
      <UiButton small @click="emit('edit', { action: 'resetNeuron', ...place })"
        >Reset its weights</UiButton
      >
    </div>
    <dl v-if="hasRow">
      <template v-for="{ label, value, meaning } in values" :key="label">
        <dt>{{ label }}</dt>
        <dd class="number bold">{{ formatNumber(value) }}</dd>
        <dd class="hint">{{ meaning }}</dd>
      </template>
    </dl>
    <p class="hint">
      Untick a connection to remove it. Step is the last change that training made.
    </p>
    <UiTable
      class="fine"
      :titles="['From', ...(hasRow ? ['Input'] : []), 'Weight', 'Step']"
      :numbers="[1, 2, 3]"
    >
      <tr v-for="({ name, value }, input) in neuron.sources.slice(0, shown)" :key="input">
        <td class="from">
          <label class="row" :title="name"
            ><input type="checkbox" :checked="!removed.has(input)" @change="toggle(input)" /><span
              class="two-lines"
              >{{ name }}</span
            ></label
          >
        </td>
        <td v-if="hasRow" class="number">{{ short(value) }}</td>
        <td class="number">{{ short(neuron.weights[input]) }}</td>
        <td class="number">{{ short(neuron.deltas[input]) }}</td>
      </tr>
      <tr>
        <td>Bias</td>
        <td v-if="hasRow" class="number">{{ neuron.biasInput }}</td>
        <td class="number">{{ short(neuron.weights.at(-1)) }}</td>
        <td class="number">{{ short(neuron.deltas.at(-1)) }}</td>
      </tr>
    </UiTable>
    <UiButton v-if="neuron.sources.length > shown" @click="shown += PAGE"
      >Show more connections</UiButton
    >
  </div>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: 1fr auto;
  gap: 0 12px;
}
dd.number {
  text-align: right;
}
dd.hint {
  grid-column: 1 / -1;
  margin-bottom: 6px;
}
.table :deep(:is(th, td)) {
  padding-inline: 4px;
  white-space: nowrap;
}
.from span {
  white-space: normal;
}
.from {
  width: 46%;
  max-width: 0;
}
</style>
