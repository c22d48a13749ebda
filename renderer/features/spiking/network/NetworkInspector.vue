<script setup lang="ts">
import { Trash2, X } from "@lucide/vue";
import { computed } from "vue";
import type { Network, Synapse } from "../../../../core/spiking/networkSchema";
import NumberField from "../../../ui/NumberField.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import ResponsePanel from "../responses/ResponsePanel.vue";
import ResponsePlot from "../responses/ResponsePlot.vue";
import { removePart } from "./edits";
import NodeFields from "./NodeFields.vue";
import { useDraft } from "./useDraft";

const props = defineProps<{ network: Network }>();

const draft = useDraft();
const synapse = computed(() =>
  typeof draft.selection === "number" ? props.network.synapses.at(draft.selection) : undefined,
);
const title = computed(() => {
  if (synapse.value) return `${synapse.value.from} → ${synapse.value.to}`;
  if (typeof draft.selection !== "string") return undefined;
  if (props.network.inputs.has(draft.selection)) return "Input";
  return props.network.neurons.has(draft.selection) ? "Neuron" : undefined;
});

function change(changes: Partial<Synapse>): void {
  draft.edit("Change a synapse", ({ synapses }) =>
    Object.assign(synapses[Number(draft.selection)], changes),
  );
}
</script>

<template>
  <section class="stack tight inspector" aria-label="Inspector">
    <UiNotice v-if="draft.refusal" tone="error">{{ draft.refusal }}</UiNotice>
    <template v-if="title">
      <div class="row">
        <h3 class="grow truncate" :title="title">{{ title }}</h3>
        <UiButton
          quiet
          small
          :icon="Trash2"
          label="Delete the selection"
          @click="removePart(draft, draft.selection!)"
        />
        <UiButton
          quiet
          small
          :icon="X"
          label="Back to the responses"
          @click="draft.selection = undefined"
        />
      </div>
      <div :key="draft.selection" class="pair pairs">
        <template v-if="synapse">
          <NumberField
            label="Weight"
            hint="Below 0 inhibits."
            :model-value="synapse.weight"
            @update:model-value="change({ weight: $event })"
          />
          <NumberField
            label="Delay"
            hint="Time to arrive."
            :model-value="synapse.delay"
            @update:model-value="change({ delay: $event })"
          />
          <label class="row wide"
            ><span class="hint">Response</span
            ><select
              class="grow"
              :value="synapse.response"
              @change="change({ response: ($event.target as HTMLSelectElement).value })"
            >
              <option v-for="name in network.responses.keys()" :key="name" :value="name">
                {{ name }}
              </option>
            </select>
          </label>
          <ResponsePlot
            class="wide"
            :name="synapse.response"
            :response="network.responses.get(synapse.response)!"
          />
        </template>
        <NodeFields v-else :network="network" :name="String(draft.selection)" />
      </div>
    </template>
    <ResponsePanel v-else :network="network" />
  </section>
</template>

<style scoped>
.inspector {
  padding: 10px 16px;
}
.pairs {
  gap: 8px 12px;
}
.pairs :deep(.wide) {
  grid-column: span 2;
}
</style>
