<script setup lang="ts">
import { Upload, Zap } from "@lucide/vue";
import { computed, ref, watch } from "vue";
import type { Item } from "../../../../main/store/types";
import { useSession } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import EmptyState from "../../../ui/EmptyState.vue";
import LazyInput from "../../../ui/LazyInput.vue";
import SplitView from "../../../ui/SplitView.vue";
import { reportError } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { nothingIfCancelled, useLatest } from "../../../ui/useLatest";
import TableChoice from "../../networks/TableChoice.vue";
import { saveSpikes } from "../actions";
import PlaybackPane from "../playback/PlaybackPane.vue";
import { usePlayback } from "../playback/usePlayback";
import SlowWork from "../SlowWork.vue";
import DecodedOutputs from "./DecodedOutputs.vue";
import LayerFlow from "./LayerFlow.vue";
import { stageTitle } from "./stageTitle";

const props = defineProps<{ item: Item }>();

const items = useItems();
const session = useSession();
const tableId = ref<number>();
const isOpening = ref(true);
const row = ref(0);
const watched = ref<number>();
const request = computed(() => {
  const table = items.byId(tableId.value)?.version;
  return table === undefined ? undefined : { model: props.item.version, table, row: row.value };
});
const {
  value: run,
  error,
  busy,
  retry,
} = useLatest(
  () => request.value && { ...request.value, watch: watched.value },
  (input) => session.call("spiking.runRow", input).catch(nothingIfCancelled),
);
const playback = usePlayback(() => run.value?.recording);
const lanes = computed(() =>
  run.value?.stages.map(({ first, values }, depth, all) => ({
    title: stageTitle(depth, all.length),
    first,
    count: values.length,
  })),
);
const cells = computed(() =>
  run.value?.cells.map(([column, value]) => `${column} ${value ?? "missing"}`).join(" · "),
);

session
  .call("spiking.trainingTable", { model: props.item.version })
  .then((table) => (tableId.value ??= items.byId(table)?.id), reportError)
  .finally(() => (isOpening.value = false));
watch(tableId, () => (row.value = 0));

function chooseRow(text: string): void {
  row.value = Math.max(0, Math.min(Math.round(Number(text)), Number.MAX_SAFE_INTEGER));
}

function exportSpikes(): Promise<void> {
  return saveSpikes(props.item.name, (path) =>
    session.call("spiking.writeRowSpikes", { ...request.value!, path }),
  );
}
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <label class="row muted">Table <TableChoice v-model="tableId" class="choice" /></label>
      <label class="row muted"
        >Row
        <LazyInput
          class="index"
          type="number"
          min="0"
          :max="run && run.rowCount - 1"
          :text="String(row)"
          @commit="chooseRow"
      /></label>
      <p class="grow truncate hint" :title="cells">{{ error ? "" : cells }}</p>
      <UiButton :icon="Upload" :disabled="!run || !!error" @click="exportSpikes"
        >Export spikes…</UiButton
      >
    </div>
    <div v-if="error" class="padded">
      <UiNotice tone="error">{{ error }}</UiNotice>
    </div>
    <SlowWork v-else :busy="busy || isOpening" label="Running the row" @cancel="session.end">
      <SplitView v-if="run" vertical :second="55" class="grow">
        <template #first>
          <div class="columns">
            <LayerFlow class="grow" :run="run" :time="playback.time" @watch="watched = $event" />
            <DecodedOutputs :run="run" :time="playback.time" />
          </div>
        </template>
        <template #second
          ><PlaybackPane
            :lanes="lanes"
            :recording="run.recording"
            :playback="playback"
            @watch="watched = $event"
        /></template>
      </SplitView>
      <template v-else-if="!busy && !isOpening">
        <EmptyState v-if="request" :icon="Zap" title="The run was cancelled">
          <template #actions><UiButton @click="retry">Run the row</UiButton></template>
        </EmptyState>
        <EmptyState v-else :icon="Zap" title="Choose a table">
          Pick a table with this model's columns, and one of its rows will run as spikes.
        </EmptyState>
      </template>
    </SlowWork>
  </div>
</template>

<style scoped>
.choice {
  max-width: 170px;
}
.index {
  width: 80px;
}
</style>
