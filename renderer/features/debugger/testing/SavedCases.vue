<script setup lang="ts">
import { Bug, Copy, Plus, Trash2 } from "@lucide/vue";
import { ref } from "vue";
import { countOf } from "../../../../core/base";
import type { TestCase } from "../../../../core/rules";
import UiButton from "../../../ui/UiButton.vue";
import { debugRuleset } from "../actions";
import { useStoredTests } from "../session/stored";
import { written } from "../words";
import { isValues } from "./caseDraft";
import type { CaseEdits } from "./useCaseEdits";

const PAGE = 50;
const LONGEST = 600;

const props = defineProps<{ item: number; edits: CaseEdits }>();
const { state: tests } = useStoredTests(props.item);
const limit = ref(PAGE);

const counted = (facts: TestCase["expect"]): string[] =>
  Object.entries(facts).flatMap(([name, rows]) =>
    Array.isArray(rows) ? `${rows.length} × ${name}` : [],
  );
const listed = (values: TestCase["set"]): string[] =>
  Object.entries(values).flatMap(([name, value]) =>
    name === "facts" && isValues(value) ? counted(value) : `${name} = ${written(value)}`,
  );

function givenOf({ set, state = {}, answers = {}, facts, earlier }: TestCase): string {
  const given = [
    ...listed({ ...set, ...answers, ...state }),
    ...counted(facts),
    ...(earlier ? [`after ${countOf(earlier.length, "row")}`] : []),
  ];
  return given.join(", ").slice(0, LONGEST) || "No inputs";
}

const expectedOf = ({ expect }: TestCase): string =>
  `→ ${listed(expect).join(", ")}`.slice(0, LONGEST);
</script>

<template>
  <div class="row heading">
    <h3 class="grow">{{ countOf(tests.cases.length, "saved case") }}</h3>
    <UiButton quiet small :icon="Plus" @click="edits.create">New case…</UiButton>
  </div>
  <ul aria-label="Saved cases">
    <li v-for="(each, row) in tests.cases.slice(0, limit)" :key="row" class="row">
      <div class="grow">
        <button class="link breaks name" :aria-label="`Edit ${each.name}`" @click="edits.edit(row)">
          {{ each.name }}
        </button>
        <p class="hint truncate" :title="givenOf(each)">{{ givenOf(each) }}</p>
        <p class="fine truncate" :title="expectedOf(each)">{{ expectedOf(each) }}</p>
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
        :icon="Copy"
        :label="`Duplicate ${each.name}`"
        @click="edits.duplicate(row)"
      />
      <UiButton
        quiet
        small
        :icon="Trash2"
        :label="`Delete ${each.name}`"
        @click="edits.remove(row)"
      />
    </li>
  </ul>
  <p v-if="tests.cases.length > limit">
    <button class="link" @click="limit *= 4">Show more</button>
  </p>
</template>

<style scoped>
.name {
  display: block;
  max-width: 100%;
  text-align: left;
}
.heading {
  margin-bottom: -6px;
}
li {
  gap: 2px;
  padding: 5px 0;
  border-top: 1px solid var(--border);
}
</style>
