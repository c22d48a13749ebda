<script setup lang="ts">
import { computed } from "vue";
import type { StoredNode } from "../../../../core/agents/definition/agentSchema";
import type { FieldInfo } from "../../../../main/ipc/calls/agents";
import { call } from "../../../ipc/gateway";
import { useItems } from "../../../project/items";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import { fileName, NODE_TYPES } from "../design/nodeTypes";
import { readableFiles } from "./fields";
import FieldSelect from "./FieldSelect.vue";
import WindowFields from "./WindowFields.vue";

const ITEM_LABELS = new Map([
  ["table", "Table to replay"],
  ["model", "Model"],
  ["ruleset", "Ruleset"],
]);

defineProps<{ fields: FieldInfo[] }>();
const node = defineModel<StoredNode>({ required: true });

const items = useItems();
const settings = computed(() => node.value.settings);
const kind = computed(() => NODE_TYPES[settings.value.type].kind);
const followed = computed(
  () => settings.value.type === "source" && node.value.item === null && settings.value.file,
);

async function follow(): Promise<void> {
  const filters = [{ name: "Delimited text", extensions: ["csv", "tsv", "txt", "log"] }];
  const file = await call("files.chooseOpen", { title: "Choose a file to follow", filters });
  if (!file) return;
  readableFiles.add(file.path);
  node.value.item = null;
  Object.assign(settings.value, { file: file.path });
}

async function chooseOutput(): Promise<void> {
  const filters = [{ name: "CSV or JSON lines", extensions: ["csv", "jsonl"] }];
  const file = await call("files.chooseSave", {
    title: "Add alerts to a file",
    name: `${node.value.name}.csv`,
    filters,
  });
  if (file) Object.assign(settings.value, { file: file.path });
}

function setLimit({ target }: Event): void {
  const limit = (target as HTMLInputElement).valueAsNumber;
  if (limit >= 0) Object.assign(settings.value, { limit });
}
</script>

<template>
  <UiField
    v-if="kind"
    :label="followed ? 'Following' : ITEM_LABELS.get(kind)!"
    :hint="
      followed ||
      (items.ofKind(kind).length === 0
        ? `The project has no ${kind} yet. Add one in the sidebar.`
        : undefined)
    "
  >
    <select v-model="node.item">
      <option :value="null" disabled>{{ followed ? fileName(followed) : "Choose…" }}</option>
      <option v-for="{ id, name } in items.ofKind(kind)" :key="id" :value="id">{{ name }}</option>
    </select>
  </UiField>
  <template v-if="settings.type === 'source'">
    <UiButton @click="follow">Follow a file…</UiButton>
    <FieldSelect
      v-model="settings.time"
      label="Time"
      :fields
      :kinds="['date', 'number']"
      none="The computer's clock"
      hint="The rules' clock and timers follow it."
    />
  </template>
  <WindowFields v-else-if="settings.type === 'window'" :model-value="settings" :fields />
  <UiField v-else-if="settings.type === 'model'" label="Add it as">
    <input v-model.trim="settings.as" placeholder="prediction" />
  </UiField>
  <template v-else-if="settings.type === 'filter'">
    <FieldSelect
      :model-value="settings.values?.[0]"
      label="Value"
      :fields
      :kinds="['number']"
      none="All numbers"
      @update:model-value="Object.assign(settings, { values: $event ? [$event] : [] })"
    />
    <label class="row"
      ><input v-model="settings.waitForEquilibrium" type="checkbox" />Wait until it settles</label
    >
    <UiField
      label="Limit"
      hint="Settled means that the mean squared change from the last row is below this."
    >
      <input type="number" min="0" step="any" :value="settings.limit" @change="setLimit" />
    </UiField>
    <label class="row"
      ><input v-model="settings.forwardMany" type="checkbox" />Pass more than one row</label
    >
  </template>
  <UiField
    v-else-if="settings.type === 'timer'"
    label="Every"
    hint="Seconds, or a time such as 15m or 1d."
  >
    <input v-model.trim="settings.every" />
  </UiField>
  <template v-else-if="settings.type === 'output'">
    <FieldSelect
      v-model="settings.when"
      label="Alert when"
      :fields
      :kinds="['boolean']"
      none="Every row"
    />
    <label v-if="settings.when" class="row">
      <input v-model="settings.on" type="checkbox" true-value="rise" false-value="each" />Only when
      it turns true
    </label>
    <template v-if="settings.file">
      <p class="hint path">Alerts are also added to {{ settings.file }}</p>
      <UiButton @click="settings.file = undefined">Stop adding to the file</UiButton>
    </template>
    <UiButton v-else @click="chooseOutput">Add alerts to a file…</UiButton>
  </template>
</template>

<style scoped>
.path {
  overflow-wrap: anywhere;
}
</style>
