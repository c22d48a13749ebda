<script setup lang="ts">
import { Plus, Trash2 } from "@lucide/vue";
import { computed, ref } from "vue";
import type { Network } from "../../../../core/spiking";
import UiButton from "../../../ui/UiButton.vue";
import { addResponse } from "../network/edits";
import { useDraft } from "../network/useDraft";
import ResponsePlot from "./ResponsePlot.vue";

const props = defineProps<{ network: Network }>();

const draft = useDraft();
const chosen = ref("");
const names = computed(() => [...props.network.responses.keys()]);
const name = computed({
  get: () => (names.value.includes(chosen.value) ? chosen.value : names.value[0]),
  set: (value) => (chosen.value = value),
});
const response = computed(() => props.network.responses.get(name.value));
const isUsed = computed(() =>
  props.network.synapses.some((synapse) => synapse.response === name.value),
);
</script>

<template>
  <div class="row">
    <h3>Response</h3>
    <span v-if="!response" class="grow" />
    <select v-else v-model="name" class="grow" aria-label="Response">
      <option v-for="each in names" :key="each" :value="each">{{ each }}</option>
    </select>
    <UiButton
      quiet
      small
      :icon="Plus"
      label="Add a response"
      @click="draft.edit('Add a response', (edited) => (chosen = addResponse(edited)))"
    />
    <UiButton
      v-if="response && !isUsed"
      quiet
      small
      :icon="Trash2"
      label="Delete the response"
      @click="draft.edit(`Delete ${name}`, ({ responses }) => responses.delete(name))"
    />
  </div>
  <p class="hint">What one spike adds to a potential over time.</p>
  <ResponsePlot v-if="response" :name="name" :response="response" />
  <p class="hint">
    {{
      response
        ? "Drag a corner or use the arrow keys. Double-click adds one; Delete removes it."
        : "The first connection makes one."
    }}
  </p>
</template>
