<script setup lang="ts">
import { computed } from "vue";
import type { SettingsOf, StoredNode } from "../../../../core/agents/definition/agentSchema";
import type { FieldInfo } from "../../../../main/ipc/calls/agents";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import { chooseFileToFollow, followedBy } from "../design/followedFiles";
import FieldSelect from "./FieldSelect.vue";

defineProps<{ fields: FieldInfo[] }>();
const node = defineModel<StoredNode>({ required: true });

const settings = computed(() => node.value.settings as SettingsOf<"source">);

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
</template>
