<script setup lang="ts">
import { computed } from "vue";
import type { SettingsOf, StoredNode } from "../../../../core/agents";
import type { FieldInfo } from "../../../../main/ipc/calls/agents";
import type { Session } from "../../../ipc/work";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import { useLatest } from "../../../ui/useLatest";
import ReadSettings from "../../data/import/ReadSettings.vue";
import { chooseFileToFollow, followedBy, previewRequest } from "../design/followedFiles";
import FieldSelect from "./FieldSelect.vue";

const props = defineProps<{ fields: FieldInfo[]; session: Session }>();
const node = defineModel<StoredNode>({ required: true });

const settings = computed(() => node.value.settings as SettingsOf<"source">);

const { value: preview } = useLatest(
  () => JSON.stringify(previewRequest(node.value)),
  async () => {
    const request = previewRequest(node.value);
    return request && props.session.call("agents.preview", request);
  },
);

async function follow(): Promise<void> {
  const file = await chooseFileToFollow();
  if (file) {
    node.value.item = null;
    settings.value.file = file.path;
  }
}
</script>

<template>
  <UiButton @click="follow">{{
    followedBy(node) ? "Follow another file…" : "Follow a file…"
  }}</UiButton>
  <template v-if="followedBy(node)">
    <label class="row"
      ><input v-model="settings.skipExisting" type="checkbox" />Only rows added after Start</label
    >
    <p v-if="settings.skipExisting" class="hint">
      The first time. Later it goes on from where it stopped.
    </p>
    <UiField label="Read as">
      <select v-model="settings.log">
        <option :value="undefined">Whatever it looks like</option>
        <option :value="true">A text log</option>
        <option :value="false">Columns or JSON Lines</option>
      </select>
    </UiField>
  </template>
  <FieldSelect
    v-model="settings.time"
    label="Time"
    :fields
    :kinds="['date', 'number']"
    none="The computer's clock"
    hint="Windows, timers and the rules' clock follow it."
  />
  <ReadSettings
    v-if="followedBy(node)"
    :options="settings.read ?? {}"
    :detected="preview?.detected"
    :lines-of="preview?.kind ?? 'delimited'"
    is-file
    @change="settings.read = Object.keys($event).length > 0 ? $event : undefined"
  />
</template>
