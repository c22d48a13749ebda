<script setup lang="ts">
import { Plus, Trash2 } from "@lucide/vue";
import { computed, ref } from "vue";
import { countOf } from "../../../../core/base";
import UiButton from "../../../ui/UiButton.vue";
import { type Slot, slotsFor, valueIn, type Values, withValue } from "./caseDraft";
import CaseValue from "./CaseValue.vue";

const PAGE = 20;

// The facts of one class, a row each. The slot ends the heading.
const props = defineProps<{ type: string; fields: Slot[]; blank: string }>();
const rows = defineModel<Values[]>({ required: true });

const columns = slotsFor(props.fields, rows.value.flatMap(Object.keys));
const wanted = ref(0);
const lastPage = computed(() => Math.max(0, Math.ceil(rows.value.length / PAGE) - 1));
const page = computed(() => Math.min(wanted.value, lastPage.value));
const shown = computed(() =>
  rows.value
    .slice(page.value * PAGE, (page.value + 1) * PAGE)
    .map((row, at) => ({ row, at: page.value * PAGE + at })),
);

function add(): void {
  rows.value = [...rows.value, {}];
  wanted.value = Infinity;
}
</script>

<template>
  <div class="stack snug">
    <div class="row">
      <span class="grow truncate fine medium">{{ countOf(rows.length, `${type} fact`) }}</span>
      <template v-if="lastPage > 0">
        <UiButton quiet small :disabled="page === 0" @click="wanted = page - 1">Previous</UiButton>
        <UiButton quiet small :disabled="page === lastPage" @click="wanted = page + 1"
          >Next</UiButton
        >
      </template>
      <slot />
      <UiButton quiet small :icon="Plus" @click="add">Add {{ type }}</UiButton>
    </div>
    <div v-if="rows.length > 0" class="frame">
      <table>
        <thead>
          <tr>
            <td />
            <th v-for="{ name } in columns" :key="name" class="hint truncate">{{ name }}</th>
            <td />
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ row, at } in shown" :key="at">
            <td class="hint number edge">{{ at + 1 }}</td>
            <td v-for="column in columns" :key="column.name">
              <CaseValue
                :of="column"
                :blank
                :value="valueIn(row, column.name)"
                :aria-label="`${column.name} of ${type} ${at + 1}`"
                @update="rows = rows.with(at, withValue(row, column.name, $event))"
              />
            </td>
            <td class="edge">
              <UiButton
                quiet
                small
                :icon="Trash2"
                :label="`Delete ${type} ${at + 1}`"
                @click="rows = rows.toSpliced(at, 1)"
              />
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped>
.frame {
  overflow-x: auto;
}
table {
  width: 100%;
  border-collapse: collapse;
}
th,
td {
  padding: 2px;
  font-weight: normal;
  text-align: left;
}
.edge {
  width: 1%;
}
td > :where(input, select) {
  width: 100%;
  min-width: 80px;
}
</style>
