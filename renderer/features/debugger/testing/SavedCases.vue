<script setup lang="ts">
import { Bug, Trash2 } from "@lucide/vue";
import { ref } from "vue";
import { countOf } from "../../../../core/base";
import type { TestCase } from "../../../../core/rules";
import UiButton from "../../../ui/UiButton.vue";
import { debugRuleset } from "../actions";
import { useStoredTests } from "../session/stored";
import { written } from "../words";

const PAGE = 50;

const props = defineProps<{ item: number }>();
defineEmits<{ remove: [at: number, name: string] }>();
const { state: tests } = useStoredTests(props.item);
const limit = ref(PAGE);

const listed = (values: TestCase["set"]): string[] =>
  Object.entries(values).map(([name, value]) => `${name} = ${written(value)}`);

function summaryOf({ set, facts, expect }: TestCase): string {
  const given = [
    ...listed(set),
    ...Object.entries(facts).map(([name, rows]) => `${rows.length} × ${name}`),
  ];
  return `${given.join(", ") || "No inputs"} → ${listed(expect).join(", ")}`.slice(0, 600);
}
</script>

<template>
  <h3>{{ countOf(tests.cases.length, "saved case") }}</h3>
  <ul aria-label="Saved cases">
    <li v-for="(each, row) in tests.cases.slice(0, limit)" :key="row" class="row">
      <div class="grow" :title="summaryOf(each)">
        <p class="truncate">{{ each.name }}</p>
        <p class="hint truncate">{{ summaryOf(each) }}</p>
      </div>
      <UiButton
        quiet
        small
        :icon="Bug"
        :label="`Step through ${each.name}`"
        @click="debugRuleset(item, { testCase: each.name, row })"
      />
      <UiButton
        quiet
        small
        :icon="Trash2"
        :label="`Delete ${each.name}`"
        @click="$emit('remove', row, each.name)"
      />
    </li>
  </ul>
  <p v-if="tests.cases.length > limit">
    <button class="link" @click="limit *= 4">Show more</button>
  </p>
</template>

<style scoped>
h3 {
  margin-bottom: -6px;
}
li {
  gap: 2px;
  padding: 5px 0;
  border-top: 1px solid var(--border);
}
</style>
