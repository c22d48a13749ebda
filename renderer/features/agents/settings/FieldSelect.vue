<script setup lang="ts">
import { computed } from "vue";
import type { FieldInfo } from "../../../../main/ipc/calls/agents";
import UiField from "../../../ui/UiField.vue";

// Chooses among the fields of some kinds. While no fields are known, the name is typed.
const props = defineProps<{
  label: string;
  fields: FieldInfo[];
  kinds: FieldInfo["kind"][];
  /** What choosing nothing means. */
  none: string;
  hint?: string;
}>();
const chosen = defineModel<string>({ default: "" });

const names = computed(() => {
  const fitting = props.fields
    .filter(
      ({ kind }) =>
        props.kinds.includes(kind) || (kind === "any" && props.kinds.includes("number")),
    )
    .map(({ name }) => name);
  return chosen.value && !fitting.includes(chosen.value) ? [chosen.value, ...fitting] : fitting;
});
</script>

<template>
  <UiField :label :hint>
    <select v-if="fields.length > 0" v-model="chosen">
      <option value="">{{ none }}</option>
      <option v-for="name in names" :key="name" :value="name">{{ name }}</option>
    </select>
    <input v-else v-model="chosen" :placeholder="none" />
  </UiField>
</template>
