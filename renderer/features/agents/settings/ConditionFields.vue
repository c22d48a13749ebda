<script setup lang="ts">
import { computed, watch } from "vue";
import type { SettingsOf } from "../../../../core/agents";
import type { FieldInfo } from "../../../../main/ipc/calls/agents";
import UiField from "../../../ui/UiField.vue";
import { COMPARISONS, FOR_TEXT } from "../design/nodeTypes";
import FieldSelect from "./FieldSelect.vue";

const props = defineProps<{ fields: FieldInfo[] }>();
const settings = defineModel<SettingsOf<"condition">>({ required: true });

const kind = computed(() => props.fields.find(({ name }) => name === settings.value.value)?.kind);
const isOfText = computed(() => FOR_TEXT.includes(settings.value.compare));
const offered = computed(() =>
  Object.entries(COMPARISONS).filter(
    ([name]) =>
      kind.value !== "other" || FOR_TEXT.includes(name) || name === settings.value.compare,
  ),
);
const fault = computed(() => {
  const { to } = settings.value;
  return !isOfText.value && Number.isNaN(Number(to)) ? "A number is needed." : undefined;
});

// What was asked of a text means nothing for a number, and the other way round.
watch(
  () => settings.value.value,
  () => {
    const wasOfNumbers = settings.value.to !== "" && !Number.isNaN(Number(settings.value.to));
    if (kind.value === "number" && !wasOfNumbers)
      Object.assign(settings.value, { compare: "GT", to: "" });
    if (kind.value === "other" && !isOfText.value)
      Object.assign(settings.value, { compare: "CONTAINS", to: "" });
  },
);
</script>

<template>
  <FieldSelect
    v-model="settings.value"
    label="Value"
    :fields
    :kinds="['number', 'other', 'boolean']"
    none="Choose…"
  />
  <UiField label="Test">
    <select v-model="settings.compare">
      <option v-for="[name, title] in offered" :key="name" :value="name">{{ title }}</option>
    </select>
  </UiField>
  <UiField
    :label="isOfText && kind !== 'number' ? 'Text' : 'Number'"
    :hint="isOfText ? 'Capitals do not matter. Put | between alternatives.' : undefined"
    :error="fault"
  >
    <input v-model="settings.to" maxlength="4000" />
  </UiField>
</template>
