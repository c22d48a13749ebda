<script setup lang="ts">
import { computed } from "vue";
import type { SettingsOf, StoredNode } from "../../../../core/agents/definition/agentSchema";
import { fileName } from "../../../../core/base/names";
import type { FieldInfo } from "../../../../main/ipc/calls/agents";
import { call } from "../../../ipc/gateway";
import { useItems } from "../../../project/items";
import NumberField from "../../../ui/NumberField.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import { chooseFileToFollow, followedBy } from "../design/followedFiles";
import { NODE_TYPES } from "../design/nodeTypes";
import ConditionFields from "./ConditionFields.vue";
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
const followed = computed(() => followedBy(node.value));
const lack = computed(() =>
  kind.value && items.ofKind(kind.value).length === 0
    ? `The project has no ${kind.value} yet. Add one in the sidebar.`
    : undefined,
);

async function chooseFile(output: SettingsOf<"output">): Promise<void> {
  const filters = [{ name: "CSV or JSON Lines", extensions: ["csv", "jsonl"] }];
  const name = `${node.value.name}.csv`;
  const file = await call("files.chooseSave", { title: "Add alerts to a file", name, filters });
  if (file) output.file = file.path;
}

async function follow(source: SettingsOf<"source">): Promise<void> {
  const file = await chooseFileToFollow();
  if (file) {
    node.value.item = null;
    source.file = file.path;
  }
}
</script>

<template>
  <UiField
    v-if="kind"
    :label="followed ? 'Following' : ITEM_LABELS.get(kind)!"
    :hint="followed ?? lack"
  >
    <select v-model="node.item">
      <option :value="null" disabled>{{ followed ? fileName(followed) : "Choose…" }}</option>
      <option v-for="{ id, name } in items.ofKind(kind)" :key="id" :value="id">{{ name }}</option>
    </select>
  </UiField>
  <template v-if="settings.type === 'source'">
    <UiButton @click="follow(settings)">{{
      followed ? "Follow another file…" : "Follow a file…"
    }}</UiButton>
    <template v-if="followed">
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
  <ConditionFields v-else-if="settings.type === 'condition'" :model-value="settings" :fields />
  <WindowFields v-else-if="settings.type === 'window'" :model-value="settings" :fields />
  <template v-else-if="settings.type === 'filter'">
    <FieldSelect
      :model-value="settings.values?.[0]"
      label="Value"
      :fields
      :kinds="['number']"
      none="All numbers"
      @update:model-value="settings.values = $event ? [$event] : []"
    />
    <label class="row"
      ><input v-model="settings.waitForEquilibrium" type="checkbox" />Wait until it settles</label
    >
    <NumberField
      v-if="settings.waitForEquilibrium !== false"
      label="Limit"
      hint="Settled means that the mean squared change from the last row is below this."
      :usual="0.01"
      :model-value="settings.limit"
      @update:model-value="settings.limit = $event && Math.max(0, $event)"
    />
    <label class="row"
      ><input v-model="settings.forwardMany" type="checkbox" />Pass more than one row</label
    >
  </template>
  <template v-else-if="settings.type === 'output'">
    <FieldSelect
      v-model="settings.when"
      label="Alert when"
      :fields
      :kinds="['boolean']"
      none="Every row"
      hint="A condition, a window test, or a ruleset's Boolean output."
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
    <UiButton v-else @click="chooseFile(settings)">Add alerts to a file…</UiButton>
  </template>
  <UiField
    v-else-if="settings.type === 'model'"
    label="Add it as"
    hint="The name by which later nodes find it."
  >
    <input v-model.trim="settings.as" placeholder="prediction" />
  </UiField>
  <UiField
    v-else-if="settings.type === 'timer'"
    label="Every"
    hint="Seconds, or a time such as 15m or 1d."
  >
    <input v-model.trim="settings.every" />
  </UiField>
</template>
