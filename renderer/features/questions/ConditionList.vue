<script setup lang="ts">
import { Plus, X } from "@lucide/vue";
import { computed, useId } from "vue";
import type { Variable } from "../../../core/rules";
import UiButton from "../../ui/UiButton.vue";
import { type Condition, needsValue, TESTS, testsFor, valuesOf } from "./conditions";

// Conditions that all have to hold, each on a line that reads as a sentence.
const props = defineProps<{
  label: string;
  least: number;
  variables: Variable[];
  source: string;
  make(): Condition;
}>();
const conditions = defineModel<Condition[]>({ required: true });

const id = useId();
const variableOf = ({ variable }: Condition): Variable =>
  props.variables.find(({ name }) => name === variable)!;
const choices = computed(() =>
  conditions.value.map((each) => valuesOf(variableOf(each), props.source)),
);

function followVariable(condition: Condition): void {
  condition.value = "";
  if (!testsFor(variableOf(condition)).includes(condition.test)) condition.test = "==";
}
</script>

<template>
  <fieldset class="stack dense">
    <legend>{{ label }}</legend>
    <div v-for="(condition, at) in conditions" :key="at" class="condition">
      <select
        v-model="condition.variable"
        aria-label="Variable"
        @change="followVariable(condition)"
      >
        <option v-for="{ name } in variables" :key="name" :value="name">{{ name }}</option>
      </select>
      <select v-model="condition.test" aria-label="Test">
        <option v-for="test in testsFor(variableOf(condition))" :key="test" :value="test">
          {{ TESTS[test] }}
        </option>
      </select>
      <input
        v-if="needsValue(condition)"
        v-model="condition.value"
        aria-label="Value"
        maxlength="1000"
        spellcheck="false"
        :list="`${id}-${at}`"
        :placeholder="variableOf(condition).type.kind === 'date' ? '2025-01-31' : ''"
      />
      <datalist :id="`${id}-${at}`">
        <option v-for="value in choices[at]" :key="value" :value />
      </datalist>
      <UiButton
        v-if="conditions.length > least"
        quiet
        class="remove"
        :icon="X"
        :label="`Remove the condition on ${condition.variable}`"
        @click="conditions = conditions.toSpliced(at, 1)"
      />
    </div>
    <div>
      <UiButton small quiet :icon="Plus" @click="conditions = [...conditions, make()]">
        {{ conditions.length > 0 ? "And" : "Only when" }}
      </UiButton>
    </div>
  </fieldset>
</template>

<style scoped>
legend {
  margin-bottom: 4px;
}
.condition {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 124px minmax(0, 1fr) var(--control-height);
  gap: 6px;
}
.remove {
  grid-column: 4;
}
</style>
