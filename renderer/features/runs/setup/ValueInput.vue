<script setup lang="ts">
import { computed } from "vue";
import type { Domain, Type } from "../../../../core/rules";

// The control that suits a type. Its value is text, and blank is none.
const props = defineProps<{ type: Type; domain?: Domain; blank: string }>();
const text = defineModel<string>({ required: true });

const choices = computed(() => {
  if (props.type.kind === "boolean") return ["true", "false"];
  const { domain } = props;
  if (!domain || domain.kind === "continuous") return undefined;
  return domain.values.map(String);
});
const isNumber = computed(() => ["integer", "double", "decimal"].includes(props.type.kind));
</script>

<template>
  <select v-if="choices" v-model="text" :class="{ muted: text === '' }">
    <option value="">{{ blank }}</option>
    <option v-for="choice in choices" :key="choice" :value="choice">{{ choice }}</option>
    <option v-if="text !== '' && !choices.includes(text)" :value="text">{{ text }}</option>
  </select>
  <input
    v-else
    v-model="text"
    :inputmode="isNumber ? 'decimal' : undefined"
    :placeholder="blank"
    autocomplete="off"
  />
</template>
