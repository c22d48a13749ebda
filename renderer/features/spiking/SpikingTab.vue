<script setup lang="ts">
import { shallowRef, watch } from "vue";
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

const { id } = props.item;
/** The version that `body` was read from, or last saved as. */
let known = 0;
let saving: Promise<unknown> = Promise.resolve();
const body = shallowRef<SpikingBody>();
const error = shallowRef<string>();
const saver = useAutosave(async () => {
  if (!body.value) return;
  const content = { body: body.value, note: "Edited", coalesce: true };
  const done = call("items.save", { item: id, ...content }).then(
    ({ version }) => (known = version),
  );
  saving = done.catch(() => undefined);
  await done;
});

function set(to: SpikingBody): void {
  body.value = to;
  saver.touch();
}

const timeline = useHistory(new Timeline());

/** Follows a version that was made elsewhere, as by an update from the project's folder. */
async function follow(): Promise<void> {
  await saving;
  const { version } = props.item;
  if (version === known) return;
  const before = body.value;
  try {
    const { body: stored } = await call("items.read", { version });
    if (version === known || body.value !== before) return;
    known = version;
    body.value = parseSpikingBody(stored);
    error.value = undefined;
    timeline.clear();
  } catch (thrown) {
    if (!body.value) error.value = messageOf(thrown);
  }
}
watch(() => props.item.version, follow, { immediate: true });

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
