<script setup lang="ts">
import { computed } from "vue";
import { countOf, type Notice } from "../../core/base";

// How an input's values were spread in training, beside how they are now.
const props = defineProps<{ drift: NonNullable<Notice["drift"]> }>();
const largest = computed(() => Math.max(...props.drift.shares.flatMap(({ was, is }) => [was, is])));

// Training's shares are known to a percent or two.
function textOf(share: number): string {
  if (share === 0) return "–";
  return share < 0.005 ? "<1%" : `${Math.round(100 * share)}%`;
}
</script>

<template>
  <table class="drift" :aria-label="`${drift.column} in training and now`">
    <thead>
      <tr>
        <th scope="col" class="truncate">{{ drift.column }}</th>
        <th scope="col">In training</th>
        <th scope="col">
          Now, <span class="count">{{ countOf(drift.rows, "row") }}</span>
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="({ label, was, is }, at) in drift.shares" :key="at">
        <th scope="row" class="truncate" :title="label">{{ label }}</th>
        <td v-for="(share, side) in [was, is]" :key="side">
          <span class="share"
            ><span class="number">{{ textOf(share) }}</span
            ><span
              ><i :class="{ now: side }" :style="{ width: `${(100 * share) / largest}%` }" /></span
          ></span>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.drift {
  width: 100%;
  max-width: 560px;
  margin-top: 6px;
  border-collapse: collapse;
  font-size: var(--text-small);
  white-space: nowrap;
}
th,
td {
  padding: 0 6px 0 0;
  text-align: left;
}
/* The bars give way before the names of the bands do. */
th:first-child {
  max-width: 16ch;
}
th:last-child,
td:last-child {
  padding-right: 0;
}
td {
  width: 35%;
}
thead th {
  white-space: normal;
  vertical-align: bottom;
}
tbody th {
  font-weight: inherit;
}
.share {
  display: grid;
  grid-template-columns: 34px minmax(0, 1fr);
  gap: 6px;
  align-items: center;
}
.number {
  text-align: right;
}
i {
  display: block;
  height: 8px;
  border-radius: 2px;
  background: var(--series-1);
}
.now {
  background: var(--series-2);
}
.count {
  white-space: nowrap;
}
</style>
