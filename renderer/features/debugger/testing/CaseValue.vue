<script setup lang="ts">
import { computed, ref, watch } from "vue";
import { exactJson } from "../../../../core/base";
import type { Domain, Json } from "../../../../core/rules";
import ValueInput from "../../runs/setup/ValueInput.vue";
import { type Slot, textOfValue, valueOfText } from "./caseDraft";

// One value of a case. Undefined is a value that the case leaves out.
const props = defineProps<{ of: Slot; blank: string; value: Json | undefined }>();
const emit = defineEmits<{ update: [value: Json | undefined] }>();

const text = ref("");
watch(
  () => props.value,
  (value) => {
    const { type } = props.of;
    const isTyped = exactJson([valueOfText(text.value, type)]) === exactJson([value]);
    if (!isTyped || text.value === "" || value === undefined) text.value = textOfValue(value, type);
  },
  { immediate: true },
);

/** Unknown is one of the choices. */
const choices = computed((): Domain | undefined => {
  const { type, domain } = props.of;
  const values =
    type.kind === "boolean" ? [true, false] : domain && "values" in domain && domain.values;
  return values ? { kind: "categorical", values: [...values, null].map(String) } : undefined;
});

function type(typed: string): void {
  text.value = typed;
  emit("update", valueOfText(typed, props.of.type));
}
</script>

<template>
  <ValueInput
    :model-value="text"
    :type="choices ? { kind: 'string' } : of.type"
    :domain="choices"
    :blank
    @update:model-value="type"
  />
</template>
