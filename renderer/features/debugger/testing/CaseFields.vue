<script setup lang="ts">
import UiField from "../../../ui/UiField.vue";
import { type Slot, valueIn, type Values, withValue } from "./caseDraft";
import CaseValue from "./CaseValue.vue";

defineProps<{ slots: Slot[]; blank: string }>();
const values = defineModel<Values>({ required: true });
</script>

<template>
  <div v-if="slots.length > 0" class="fields">
    <UiField v-for="slot in slots" :key="slot.name" :label="slot.name">
      <CaseValue
        :of="slot"
        :blank
        :value="valueIn(values, slot.name)"
        @update="values = withValue(values, slot.name, $event)"
      />
    </UiField>
  </div>
</template>

<style scoped>
.fields {
  grid-template-columns: repeat(auto-fill, minmax(130px, 1fr));
  gap: 8px 12px;
}
</style>
