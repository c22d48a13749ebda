<script setup lang="ts">
import { computed, ref } from "vue";
import { clamp } from "../../../../core/base";
import type { NeuronPlace } from "../../../../core/learning";
import type { WeightEdit } from "../../../../core/usecases";
import { useItems } from "../../../project/items";
import EmptyState from "../../../ui/EmptyState.vue";
import FetchError from "../../../ui/FetchError.vue";
import UiButton from "../../../ui/UiButton.vue";
import { useLatest } from "../../../ui/useLatest";
import { useOpenModel } from "../model/openModel";
import TableChoice from "../TableChoice.vue";
import NetworkDiagram from "./NetworkDiagram.vue";
import NeuronPanel from "./NeuronPanel.vue";

/** How many neurons of a layer show at once: as many as fit the window that the view opens in. */
const room = clamp(Math.floor((innerHeight - 280) / 26), 16, 40);

const items = useItems();
const { session, version, summary } = useOpenModel();
const table = ref(items.byId(summary.value.run?.data.item)?.id);
const row = ref<number | "">(0);
const firsts = ref(summary.value.shape!.map(() => 0));
const chosen = ref<NeuronPlace>();

const fetched = useLatest(
  () => ({
    model: version.value,
    table: items.byId(table.value)?.version,
    row: Math.max(0, Math.round(row.value || 0)),
    firsts: firsts.value,
    room,
    chosen: chosen.value,
  }),
  (input) => session.call("networks.diagram", input),
);
const diagram = fetched.value;
const hasRow = computed(() => items.byId(table.value) !== undefined);

async function edit(change: WeightEdit): Promise<void> {
  await session.call("networks.edit", { model: version.value, edit: change });
}
</script>

<template>
  <div class="columns">
    <div class="view grow">
      <div class="row padded bar">
        <TableChoice v-model="table" none="No row" aria-label="Table of the row to follow" />
        <label v-if="hasRow" class="row">Row <input v-model="row" type="number" min="0" /></label>
        <span class="grow" />
        <UiButton quiet small @click="edit({ action: 'resetNetwork' })">Reset all weights</UiButton>
      </div>
      <div class="scroll padded stack">
        <FetchError :of="fetched" />
        <NetworkDiagram
          v-if="diagram"
          v-model:chosen="chosen"
          :columns="diagram.columns"
          :room="room"
          @move="(column, first) => (firsts[column] = first)"
        />
        <p class="hint">
          Blue lines are positive weights and orange ones negative; stronger ones are bolder.
          <template v-if="hasRow">A neuron's fill shows its output for the row.</template>
          <template v-if="diagram?.isEmbedded"> Each column enters as a few learnt units.</template>
        </p>
      </div>
    </div>
    <aside class="view" aria-label="Neuron">
      <NeuronPanel
        v-if="diagram?.neuron && chosen"
        :neuron="diagram.neuron"
        :place="chosen"
        :has-row="hasRow"
        @edit="edit"
      />
      <EmptyState v-else title="No neuron is chosen"
        >Choose one in the diagram to see its weights and what it does for the row.</EmptyState
      >
    </aside>
  </div>
</template>

<style scoped>
.bar {
  padding-bottom: 0;
}
.bar select {
  max-width: 170px;
}
input {
  width: 84px;
}
aside {
  flex: none;
  width: clamp(310px, 34%, 420px);
  border-left: 1px solid var(--border);
}
</style>
