<script setup lang="ts">
import { computed } from "vue";
import { formatNumber } from "../../../../core/base/numberText";
import type { Json } from "../../../../core/rules/runtime/outside";
import type { Excerpt } from "../../../../main/ipc/calls/runs";
import { showValue } from "./showValue";

// Facts or solutions: objects that all have the same names.
const props = defineProps<{ label: string; objects: Excerpt<Json> }>();

const rows = computed(() => props.objects.shown.map((object) => Object.values(object!) as Json[]));
const columns = computed(() =>
  Object.keys(props.objects.shown[0] ?? {}).map((name, at) => ({
    name,
    number: rows.value.some((row) => typeof row[at] === "number"),
  })),
);
</script>

<template>
  <div class="table-frame framed box" tabindex="0" role="group" :aria-label="label">
    <table class="table pinned">
      <thead>
        <tr>
          <th v-for="{ name, number } in columns" :key="name" :class="{ number }">{{ name }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, index) in rows" :key="index">
          <td
            v-for="(value, at) in row"
            :key="at"
            class="truncate"
            :class="{ number: columns[at].number, muted: value === null }"
          >
            {{ showValue(value) }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
  <p v-if="objects.count > rows.length" class="hint">
    The first {{ rows.length }} of {{ formatNumber(objects.count) }}.
  </p>
</template>

<style scoped>
.box {
  max-height: 220px;
}
.pinned th {
  background: var(--surface);
}
td {
  max-width: 240px;
}
tbody tr:last-child td {
  border-bottom: 0;
}
</style>
