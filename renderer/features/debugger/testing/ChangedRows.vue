<script setup lang="ts">
import { formatNumber } from "../../../../core/base/numberText";
import { countOf } from "../../../../core/base/words";
import type { Comparison } from "../../../../core/rules/debug/testing/views";
import NoticeList from "../../../ui/NoticeList.vue";
import { written } from "../words";

defineProps<{ comparison: Comparison }>();
/** `variable` is the first output that changed, unless the row failed. */
const emit = defineEmits<{ debug: [row: number, variable: string | undefined] }>();
</script>

<template>
  <h3 role="status">
    {{ formatNumber(comparison.changed) }} of {{ countOf(comparison.rows, "row") }} changed
  </h3>
  <NoticeList :notices="comparison.notices.slice(0, 3)" />
  <template v-if="comparison.changed > 0">
    <table class="table" aria-label="Rules behind the changes">
      <thead>
        <tr>
          <th>Decided before by</th>
          <th>Now by</th>
          <th class="number">Rows</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ before, after, rows }, at) in comparison.through" :key="at">
          <td>{{ before ?? "no rule" }}</td>
          <td>{{ after ?? "no rule" }}</td>
          <td class="number">{{ formatNumber(rows) }}</td>
        </tr>
      </tbody>
    </table>
    <table class="table" aria-label="Changed rows">
      <thead>
        <tr>
          <th>Row</th>
          <th>Output</th>
          <th>Before</th>
          <th>Now</th>
        </tr>
      </thead>
      <tbody>
        <template v-for="{ row, outputs } in comparison.changes" :key="row">
          <tr v-for="({ name, before, after }, at) in outputs" :key="name">
            <td>
              <button
                v-if="at === 0"
                type="button"
                class="link"
                @click="emit('debug', row, name.startsWith('(') ? undefined : name)"
              >
                Debug row {{ row }}
              </button>
            </td>
            <td>{{ name }}</td>
            <td>
              <code>{{ written(before.value) }}</code>&ensp;<span class="hint">{{
                before.rule
              }}</span>
            </td>
            <td>
              <code>{{ written(after.value) }}</code>&ensp;<span class="hint">{{
                after.rule
              }}</span>
            </td>
          </tr>
        </template>
      </tbody>
    </table>
    <p v-if="comparison.changed > comparison.changes.length" class="hint">
      These are the first {{ countOf(comparison.changes.length, "row") }} that changed.
    </p>
  </template>
</template>
