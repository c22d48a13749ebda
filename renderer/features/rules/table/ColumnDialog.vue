<script setup lang="ts">
import { computed, ref, useId, watch } from "vue";
import type { ColumnChoice } from "../../../../core/rules";
import FormDialog from "../../../ui/FormDialog.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { TYPE_WORDS } from "./words";

const props = defineProps<{
  title: string;
  action: string;
  start: ColumnChoice;
  /** The ruleset's variables with the types of their values. A column may take one of them. */
  variables: Map<string, string>;
  save(choice: ColumnChoice): unknown;
}>();

const name = ref(props.start.name);
const type = ref(props.start.type);
const values = ref(props.start.values ?? "");
const list = useId();

const isExpression = computed(() => name.value.startsWith("="));
const isTaken = computed(() => name.value !== props.start.name && props.variables.has(name.value));
watch(name, (chosen) => (type.value = props.variables.get(chosen) ?? type.value));
const types = computed(
  () => new Map([...TYPE_WORDS, [type.value, TYPE_WORDS.get(type.value) ?? type.value]]),
);
const hint = computed(() => {
  if (isTaken.value) return "The ruleset has this already, and the column will use it.";
  if (props.start.name !== "" && !isExpression.value) return "A new name is used in all rules.";
  return props.start.role === "input"
    ? "Or a calculation after =, such as = debt / income."
    : undefined;
});

function apply(): unknown {
  const { role } = props.start;
  return props.save({
    role,
    name: name.value,
    type: type.value,
    values: values.value || undefined,
  });
}
</script>

<template>
  <FormDialog v-slot="{ error }" :title :width="420" :action :disabled="/^=?$/.test(name)" :apply>
    <UiField label="Name" :hint>
      <input v-model.trim="name" :list maxlength="200" spellcheck="false" />
    </UiField>
    <datalist :id="list">
      <option v-for="[each] in variables" :key="each" :value="each" />
    </datalist>
    <UiField v-if="!isExpression" label="Holds">
      <select v-model="type" :disabled="isTaken">
        <option v-for="[value, words] in types" :key="value" :value>{{ words }}</option>
      </select>
    </UiField>
    <UiField
      v-if="start.role === 'output'"
      label="Allowed values"
      hint="Optional. Where rows rank by their output, the first of these wins."
    >
      <input v-model.trim="values" placeholder="decline, refer, accept" spellcheck="false" />
    </UiField>
    <UiNotice v-if="error" tone="error">{{ error }}</UiNotice>
  </FormDialog>
</template>
