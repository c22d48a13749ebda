<script setup lang="ts">
import type { SettingsOf } from "../../../../core/agents/definition/agentSchema";
import type { FieldInfo } from "../../../../main/ipc/calls/agents";
import UiField from "../../../ui/UiField.vue";
import FieldSelect from "./FieldSelect.vue";

const TESTS = {
  value: "Every value is",
  mean: "The mean is",
  slope: "The slope is",
  monotonic: "Each value, against the last, is",
  transition: "The value crosses",
};
const COMPARATORS = {
  GT: "above",
  GE: "at least",
  LT: "below",
  LE: "at most",
  EQ: "equal to",
  NE: "other than",
};

defineProps<{ fields: FieldInfo[] }>();
const settings = defineModel<SettingsOf<"window">>({ required: true });
</script>

<template>
  <FieldSelect
    v-model="settings.value"
    label="Value"
    :fields
    :kinds="['number', 'boolean']"
    none="Choose…"
  />
  <UiField
    label="Window"
    hint="A number of rows, this one included, or, if the source has a time, 15m or 7d."
  >
    <input v-model="settings.window" />
  </UiField>
  <UiField label="Test">
    <select v-model="settings.test">
      <option v-for="(title, test) in TESTS" :key="test" :value="test">{{ title }}</option>
    </select>
  </UiField>
  <div class="halves">
    <UiField v-if="settings.test !== 'transition'" label="Comparison">
      <select v-model="settings.compare">
        <option v-for="(title, name) in COMPARATORS" :key="name" :value="name">{{ title }}</option>
      </select>
    </UiField>
    <UiField
      v-if="settings.test !== 'monotonic'"
      label="Threshold"
      :hint="settings.test === 'slope' ? 'Such as 5/h.' : undefined"
    >
      <input v-model="settings.threshold" />
    </UiField>
  </div>
  <label v-if="settings.test === 'slope'" class="row"
    ><input v-model="settings.absolute" type="checkbox" />Up or down</label
  >
  <label v-if="settings.test === 'monotonic'" class="row"
    ><input v-model="settings.allowResets" type="checkbox" />Allow resets</label
  >
</template>

<style scoped>
.halves {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  gap: 8px;
  align-items: start;
}
</style>
