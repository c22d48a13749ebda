<script setup lang="ts">
import type { SettingsOf } from "../../../../core/agents";
import type { FieldInfo } from "../../../../main/ipc/calls/agents";
import { call } from "../../../ipc/gateway";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import FieldSelect from "./FieldSelect.vue";

const props = defineProps<{ fields: FieldInfo[]; name: string }>();
const settings = defineModel<SettingsOf<"output">>({ required: true });

/** "Alert once" is out of sight without a field, so it must not come back with the next one. */
function waitFor(field: string): void {
  if (!field || !settings.value.when) settings.value.on = undefined;
  settings.value.when = field;
}

async function chooseFile(): Promise<void> {
  const filters = [{ name: "CSV or JSON Lines", extensions: ["csv", "jsonl"] }];
  const name = `${props.name}.csv`;
  const file = await call("files.chooseSave", { title: "Add alerts to a file", name, filters });
  if (file) settings.value.file = file.path;
}
</script>

<template>
  <FieldSelect
    :model-value="settings.when"
    label="Alert when"
    :fields
    :kinds="['boolean']"
    none="Every row"
    hint="A condition, a window test, or a ruleset's Boolean output."
    @update:model-value="waitFor"
  />
  <UiField v-if="settings.when" label="While it stays true">
    <select v-model="settings.on">
      <option value="rise">Alert once</option>
      <option :value="settings.on === undefined ? undefined : 'each'">Alert on every row</option>
    </select>
  </UiField>
  <template v-if="settings.file">
    <p class="hint">Alerts are also added to {{ settings.file }}</p>
    <UiButton @click="settings.file = undefined">Stop adding to the file</UiButton>
  </template>
  <UiButton v-else @click="chooseFile">Add alerts to a file…</UiButton>
</template>
