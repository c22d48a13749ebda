<script setup lang="ts">
import type { SheetCell, SheetTable } from "../../../core/usecases";
import UiTable from "../../ui/UiTable.vue";

// `opened` is the title of the rows that are on show.
defineProps<{ table: SheetTable; opened?: string }>();
const emit = defineEmits<{ open: [rows: NonNullable<SheetCell["opens"]>] }>();
</script>

<template>
  <section class="card stack tight" :aria-label="table.title">
    <div>
      <h3>{{ table.title }}</h3>
      <p class="hint">{{ table.hint }}</p>
    </div>
    <div class="table-frame" tabindex="0" role="group" :aria-label="`${table.title}, as a table`">
      <UiTable
        class="pinned"
        :titles="table.header"
        :numbers="[...table.header.keys()].slice(table.words)"
      >
        <tr v-for="(cells, line) in table.rows" :key="line">
          <td
            v-for="({ text, aside, tone, isStrong, opens }, at) in cells"
            :key="at"
            :class="[
              at < table.words ? 'words' : 'number',
              tone,
              { bold: isStrong, opened: opens && opens.title === opened },
            ]"
          >
            <button v-if="opens" class="link" :title="opens.title" @click="emit('open', opens)">
              {{ text }}
            </button>
            <template v-else>{{ text }}</template>
            {{ " " }}<span v-if="aside" class="hint aside">{{ aside }}</span>
          </td>
        </tr>
      </UiTable>
    </div>
  </section>
</template>

<style scoped>
.number,
.aside {
  white-space: nowrap;
}
.number .aside {
  display: inline-block;
  min-width: 44px;
}
.card :deep(th) {
  white-space: normal;
  vertical-align: bottom;
}
.words {
  overflow-wrap: break-word;
}
.good {
  color: var(--good);
}
.bad {
  color: var(--bad);
}
.opened {
  background: var(--selected);
}
tr:last-child td {
  border-bottom: none;
}
</style>
