<script setup lang="ts">
import { Spline } from "@lucide/vue";
import { computed } from "vue";
import { type Network, type Neuron, USUAL_REFRACTORY } from "../../../../core/spiking";
import { usePaletteEntries } from "../../../shell/commands";
import LazyInput from "../../../ui/LazyInput.vue";
import NumberField from "../../../ui/NumberField.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import UiMenu from "../../../ui/UiMenu.vue";
import { connect, renameNode } from "./edits";
import { useDraft } from "./useDraft";

const props = defineProps<{ network: Network; name: string }>();

const draft = useDraft();
const neuron = computed(() => props.network.neurons.get(props.name));

function change(changes: Partial<Neuron>): void {
  draft.edit(`Change ${props.name}`, ({ neurons }) =>
    Object.assign(neurons.get(props.name)!, changes),
  );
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
  draft.edit(`Change ${props.name}`, ({ inputs }) =>
    inputs.set(
      props.name,
      times.sort((a, b) => a - b),
    ),
  );
}

const targets = computed(() =>
  [...props.network.neurons.keys()].map((title) => ({
    title,
    run: () => connect(draft, props.name, title),
  })),
);
usePaletteEntries(
  () => `Connect ${props.name} to`,
  () => targets.value,
);
</script>

<template>
  <UiField label="Name"
    ><LazyInput :text="name" @commit="renameNode(draft, name, $event.trim())"
  /></UiField>
  <UiMenu :entries="targets">
    <UiButton class="connect" :icon="Spline" :disabled="targets.length === 0">Connect to</UiButton>
  </UiMenu>
  <UiField
    v-if="!neuron"
    class="wide"
    label="Spike times"
    hint="When this input fires, such as 1, 4.5, 9."
  >
    <LazyInput :text="network.inputs.get(name)?.join(', ') ?? ''" @commit="setTimes" />
  </UiField>
  <template v-else>
    <NumberField
      label="Threshold"
      hint="Fires at or above it."
      :model-value="neuron.threshold"
      @update:model-value="change({ threshold: $event })"
    />
    <template v-if="neuron.window">
      <NumberField
        label="Window start"
        :model-value="neuron.window.start"
        @update:model-value="changeWindow({ start: $event })"
      />
      <NumberField
        label="Window length"
        hint="Fires by its end."
        :model-value="neuron.window.length"
        @update:model-value="changeWindow({ length: $event })"
      />
      <NumberField
        label="Repeats every"
        usual="Never"
        :model-value="neuron.window.period"
        @update:model-value="changeWindow({ period: $event })"
      />
    </template>
    <NumberField
      v-else
      label="Refractory time"
      hint="Rest after a spike."
      :usual="USUAL_REFRACTORY"
      :model-value="neuron.refractory"
      @update:model-value="change({ refractory: $event })"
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

<style scoped>
.connect {
  align-self: end;
}
</style>
