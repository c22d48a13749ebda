<script setup lang="ts">
import { computed } from "vue";
import type { StoredNode } from "../../../../core/agents";
import { fileName } from "../../../../core/base";
import type { FieldInfo } from "../../../../main/ipc/calls/agents";
import type { Session } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import UiField from "../../../ui/UiField.vue";
import { followedBy } from "../design/followedFiles";
import { NODE_TYPES } from "../design/nodeTypes";
import ConditionFields from "./ConditionFields.vue";
import FilterFields from "./FilterFields.vue";
import OutputFields from "./OutputFields.vue";
import SourceFields from "./SourceFields.vue";
import WindowFields from "./WindowFields.vue";

const ITEM_LABELS = new Map([
  ["table", "Table to replay"],
  ["model", "Model"],
  ["ruleset", "Ruleset"],
]);

defineProps<{ fields: FieldInfo[]; session: Session }>();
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
  <SourceFields v-if="settings.type === 'source'" :model-value="node" :fields :session />
  <ConditionFields v-else-if="settings.type === 'condition'" :model-value="settings" :fields />
  <WindowFields v-else-if="settings.type === 'window'" :model-value="settings" :fields />
  <FilterFields v-else-if="settings.type === 'filter'" :model-value="settings" :fields />
  <OutputFields
    v-else-if="settings.type === 'output'"
    :model-value="settings"
    :fields
    :name="node.name"
  />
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
