<script setup lang="ts">
import { ChevronLeft, ChevronRight, X } from "@lucide/vue";
import { ref, watch } from "vue";
import { countOf, formatNumber } from "../../../core/base";
import type { RowChoice, Side } from "../../../core/usecases";
import type { BacktestRow, WindowQuestion } from "../../../main/ipc/calls/backtest";
import type { Session } from "../../ipc/work";
import UiButton from "../../ui/UiButton.vue";
import UiNotice from "../../ui/UiNotice.vue";
import UiTable from "../../ui/UiTable.vue";
import { useLatest } from "../../ui/useLatest";

const LIMIT = 100;
const VERSIONS = [
  ["before", "old"],
  ["after", "new"],
] as const;

// The rows behind one count, a page at a time.
const props = defineProps<{
  session: Session;
  question: WindowQuestion;
  choice: RowChoice;
  title: string;
}>();
const emit = defineEmits<{
  close: [];
  shown: [];
  save: [];
  debug: [side: Side, row: BacktestRow];
}>();

const offset = ref(0);
watch(
  () => props.choice,
  () => (offset.value = 0),
  { flush: "sync" },
);
const { value: page, error } = useLatest(
  () => ({ question: props.question, choice: props.choice, offset: offset.value, limit: LIMIT }),
  (input) => props.session.call("backtest.rows", input),
);
watch(page, () => emit("shown"), { flush: "post" });
</script>

<template>
  <section class="view rows" aria-label="Rows">
    <div class="toolbar">
      <h3 class="truncate grow">
        {{ title }} <span v-if="page" class="muted">{{ countOf(page.total, "row") }}</span>
      </h3>
      <span class="hint truncate">Click an answer to see why</span>
      <template v-if="page && page.total > LIMIT">
        <span class="hint number">
          {{ formatNumber(offset + 1) }} to {{ formatNumber(Math.min(page.total, offset + LIMIT)) }}
        </span>
        <UiButton
          quiet
          small
          :icon="ChevronLeft"
          label="Previous page"
          :disabled="offset === 0"
          @click="offset -= LIMIT"
        />
        <UiButton
          quiet
          small
          :icon="ChevronRight"
          label="Next page"
          :disabled="offset + LIMIT >= page.total"
          @click="offset += LIMIT"
        />
      </template>
      <UiButton small @click="emit('save')">Save these rows</UiButton>
      <UiButton quiet small :icon="X" label="Close the rows" @click="emit('close')" />
    </div>
    <UiNotice v-if="error" banner tone="error">{{ error }}</UiNotice>
    <div
      v-else-if="page"
      :key="`${title} ${offset}`"
      class="scroll"
      tabindex="0"
      role="group"
      :aria-label="title"
    >
      <UiTable class="pinned" :titles="['Row', 'Before', 'After', 'Because', ...page.columns]">
        <tr v-for="found in page.rows" :key="found.row">
          <td class="muted">{{ found.row }}</td>
          <td v-for="[side, name] in VERSIONS" :key="side">
            <button
              class="link"
              :class="{ 'bad-text': found[side].fails }"
              :title="`Debug row ${found.row} in the ${name} version`"
              @click="emit('debug', side, found)"
            >
              {{ found[side].text }}
            </button>
            {{ " " }}<span v-if="found[side].rule" class="hint">by {{ found[side].rule }}</span>
          </td>
          <td class="truncate causes" :title="found.causes">{{ found.causes }}</td>
          <td v-for="(cell, at) in found.cells" :key="at">{{ cell }}</td>
        </tr>
      </UiTable>
    </div>
  </section>
</template>

<style scoped>
.rows {
  flex: none;
  height: auto;
  max-height: 42%;
  border-top: 1px solid var(--border-strong);
}
.scroll {
  flex: 0 1 auto;
}
.toolbar {
  flex-wrap: nowrap;
  min-height: 38px;
  padding-block: 4px;
  background: var(--surface);
}
td {
  white-space: nowrap;
}
.rows :deep(:is(th, td):first-child) {
  padding-left: 16px;
}
.causes {
  max-width: 340px;
}
</style>
