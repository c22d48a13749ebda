<script setup lang="ts">
import { computed } from "vue";
import {
  type Network,
  type Neuron,
  USUAL_REFRACTORY,
} from "../../../../core/spiking/networkSchema";
import LazyInput from "../../../ui/LazyInput.vue";
import UiField from "../../../ui/UiField.vue";
import AmountField from "./AmountField.vue";
import { connect, renameNode } from "./edits";
import { useDraft } from "./useDraft";

const props = defineProps<{ network: Network; name: string }>();

const draft = useDraft();
const neuron = computed(() => props.network.neurons.get(props.name));

function change(changes: Partial<Neuron>): void {
  draft.edit(({ neurons }) => Object.assign(neurons.get(props.name)!, changes));
}

function changeWindow(changes: Partial<Neuron["window"]>): void {
  change({ window: { ...neuron.value!.window!, ...changes } });
}

function setKind(kind: string): void {
  const frame = kind === "windowed" ? { start: 0, length: 5, period: 10 } : undefined;
  change({ window: frame, refractory: frame ? undefined : USUAL_REFRACTORY });
}

function setTimes(text: string): void {
  const times = text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
  draft.edit(({ inputs }) =>
    inputs.set(
      props.name,
      times.sort((a, b) => a - b),
    ),
  );
}

function connectTo({ target }: Event): void {
  const { selectedIndex } = target as HTMLSelectElement;
  connect(draft, props.name, [...props.network.neurons.keys()][selectedIndex - 1]);
}
</script>

<template>
  <UiField label="Name"
    ><LazyInput :text="name" @commit="renameNode(draft, name, $event.trim())"
  /></UiField>
  <UiField label="Connect to">
    <select @change="connectTo">
      <option selected disabled>Choose…</option>
      <option v-for="target in network.neurons.keys()" :key="target">{{ target }}</option>
    </select>
  </UiField>
  <UiField
    v-if="!neuron"
    class="wide"
    label="Spike times"
    hint="When this input fires, such as 1, 4.5, 9."
  >
    <LazyInput :text="network.inputs.get(name)?.join(', ') ?? ''" @commit="setTimes" />
  </UiField>
  <template v-else>
    <AmountField
      label="Threshold"
      hint="Fires at or above it."
      :value="neuron.threshold"
      @set="change({ threshold: $event })"
    />
    <template v-if="neuron.window">
      <AmountField
        label="Window start"
        :value="neuron.window.start"
        @set="changeWindow({ start: $event })"
      />
      <AmountField
        label="Window length"
        :value="neuron.window.length"
        @set="changeWindow({ length: $event })"
      />
      <AmountField
        label="Repeats every"
        placeholder="Never"
        :value="neuron.window.period"
        @set="changeWindow({ period: $event })"
      />
    </template>
    <AmountField
      v-else
      label="Refractory time"
      hint="Rest after a spike."
      :placeholder="String(USUAL_REFRACTORY)"
      :value="neuron.refractory"
      @set="change({ refractory: $event })"
    />
    <UiField class="wide" label="Fires">
      <select
        :value="neuron.window ? 'windowed' : 'free'"
        @change="setKind(($event.target as HTMLSelectElement).value)"
      >
        <option value="free">Freely</option>
        <option value="windowed">Once in each window</option>
      </select>
    </UiField>
  </template>
</template>
