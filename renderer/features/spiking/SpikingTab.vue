<script setup lang="ts">
import { shallowRef } from "vue";
import { parseSpikingBody, type SpikingBody } from "../../../core/spiking";
import type { Item } from "../../../main/store/types";
import { call } from "../../ipc/gateway";
import { useAutosave } from "../../project/autosave";
import { type Change, Timeline } from "../../project/history";
import { useHistory } from "../../shell/undo";
import ProgressBar from "../../ui/ProgressBar.vue";
import { messageOf } from "../../ui/toasts";
import UiNotice from "../../ui/UiNotice.vue";
import MemoryView from "./memory/MemoryView.vue";
import NetworkView from "./network/NetworkView.vue";

const props = defineProps<{ item: Item }>();

const { id, version } = props.item;
const body = shallowRef<SpikingBody>();
const error = shallowRef<string>();
const saver = useAutosave(async () => {
  if (body.value)
    await call("items.save", { item: id, body: body.value, note: "Edited", coalesce: true });
});

call("items.read", { version })
  .then((stored) => (body.value = parseSpikingBody(stored.body)))
  .catch((thrown: unknown) => (error.value = messageOf(thrown)));

function set(to: SpikingBody): void {
  body.value = to;
  saver.touch();
}

const timeline = useHistory(new Timeline());

function change(after: SpikingBody, title: string, gesture?: Change["gesture"]): void {
  const before = body.value!;
  if (JSON.stringify(after) === JSON.stringify(before)) return;
  set(after);
  timeline.record({ title, gesture, undo: () => set(before), redo: () => set(after) });
}
</script>

<template>
  <div v-if="error" class="padded">
    <UiNotice tone="error">{{ error }}</UiNotice>
  </div>
  <ProgressBar v-else-if="!body" label="Opening the network" />
  <NetworkView v-else-if="body.type === 'network'" :name="item.name" :body @change="change" />
  <MemoryView
    v-else
    :stored="body.stored"
    @change="(stored, ...step) => change({ version: 1, type: 'memory', stored }, ...step)"
  />
</template>
