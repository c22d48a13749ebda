<script setup lang="ts">
import { Trash2 } from "@lucide/vue";
import { useVirtualizer } from "@tanstack/vue-virtual";
import { computed, nextTick, useTemplateRef, watch } from "vue";
import type { DecisionRow, TemplateTable, Digest, Edit, Span } from "../../../../core/rules";
import { argumentFor, quoteName } from "../../../../core/rules";
import UiButton from "../../../ui/UiButton.vue";
import { languageService, sourceOf } from "../editor/service";
import DecisionCell from "./DecisionCell.vue";

const ROW_HEIGHT = 30;

const props = defineProps<{ table: TemplateTable; digest: Digest; fired?: number[] }>();
const emit = defineEmits<{
  edit: [edits: Edit[], title: string];
  switch: [from: number, enabled: boolean];
}>();

const scroller = useTemplateRef("scroller");
const virtualizer = useVirtualizer(
  computed(() => ({
    count: props.table.rows.length,
    getScrollElement: () => scroller.value,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
    scrollPaddingEnd: 2 * ROW_HEIGHT,
  })),
);
const shown = computed(() =>
  virtualizer.value.getVirtualItems().filter(({ index }) => index < props.table.rows.length),
);
const rows = computed(() =>
  shown.value.map(({ index }) => ({ index, row: props.table.rows[index] })),
);
const ruleAt = computed(() => new Map(props.digest.outline.map(({ from, rule }) => [from, rule])));

/** Of the label and of each column: room for its longest text, within reason. */
const widths = computed(() => {
  const { rows: all, columns } = props.table;
  const widthOf = (textOf: (row: DecisionRow) => string): { width: string; minWidth: string } => {
    const longest = all.reduce((most, row) => Math.max(most, (textOf(row) || "unknown").length), 3);
    const width = `${Math.min(longest, 30) * 8 + 22}px`;
    return { width, minWidth: width };
  };
  return [
    widthOf(({ label }) => label?.text ?? ""),
    ...columns.map((_, at) => widthOf(({ cells }) => cells.at(at)?.text ?? "")),
  ];
});

const isNumeric = (type: string): boolean => /^(integer|int|double|decimal)$/i.test(type);
const nameOf = (row: DecisionRow, index: number): string => row.label?.text ?? `rule ${index + 1}`;
const countOf = ({ from }: DecisionRow): number | undefined =>
  props.fired?.[ruleAt.value.get(from) ?? -1];

function errorIn({ from, to }: Span): string | undefined {
  return props.digest.problems.find(
    (each) => each.severity === "error" && each.from >= from && each.to <= to,
  )?.message;
}

function setCell({ cells }: DecisionRow, column: number, typed: string): void {
  const { from, to } = cells[column];
  emit(
    "edit",
    [{ from, to, insert: argumentFor(props.table.columns[column], typed) }],
    `Edit ${props.table.columns[column].name}`,
  );
}

/** Renames wherever the label is used, as in `enable("Label")`. */
async function setLabel({ label, from, enabled }: DecisionRow, name: string): Promise<void> {
  const { source } = props.digest.ruleset;
  if (label) {
    const edits = await languageService().call("rulesets.rename", {
      ...sourceOf(source),
      offset: label.from,
      name,
    });
    if (props.digest.ruleset.source === source) emit("edit", edits, `Rename ${label.text}`);
  } else if (name !== "") {
    const at = enabled ? from : from + "disabled".length;
    emit(
      "edit",
      [{ from: at, to: at, insert: (enabled ? "" : " ") + quoteName(name) }],
      `Name a rule ${name}`,
    );
  }
}

async function focusCell(row: number, column: number): Promise<void> {
  if (row < 0 || row >= props.table.rows.length) return;
  virtualizer.value.scrollToIndex(row);
  await new Promise(requestAnimationFrame);
  await nextTick();
  scroller.value?.querySelector<HTMLInputElement>(`[data-cell="${row} ${column}"]`)?.focus();
}

let expectsRow = false;
watch(
  () => props.table.rows.length,
  (count) => {
    if (expectsRow) void focusCell(count - 1, 0);
    expectsRow = false;
  },
  { flush: "post" },
);
defineExpose({ focusWhenAdded: () => void (expectsRow = true) });
</script>

<template>
  <div ref="scroller" class="scroll">
    <table
      class="table pinned decisions"
      :aria-label="`Rules made from ${table.name}`"
      :aria-rowcount="table.rows.length + 1"
    >
      <thead>
        <tr>
          <th class="narrow">On</th>
          <th :style="widths[0]">Label</th>
          <th
            v-for="({ name, type }, column) in table.columns"
            :style="widths[column + 1]"
            :key="name"
            :class="{ number: isNumeric(type) }"
            :title="`${type} ${name}`"
          >
            {{ name }}
          </th>
          <th v-if="fired" class="narrow number">Fired</th>
          <th class="narrow"><span class="visually-hidden">Delete</span></th>
        </tr>
      </thead>
      <tbody>
        <tr aria-hidden="true" :style="{ height: `${shown[0]?.start ?? 0}px` }" />
        <tr
          v-for="{ index, row } in rows"
          :key="index"
          :aria-rowindex="index + 2"
          :style="{ height: `${ROW_HEIGHT}px` }"
          :class="{ off: !row.enabled }"
        >
          <td class="padded-cell">
            <input
              type="checkbox"
              role="switch"
              :checked="row.enabled"
              :aria-label="`Enable ${nameOf(row, index)}`"
              @change="emit('switch', row.from, ($event.target as HTMLInputElement).checked)"
            />
          </td>
          <td>
            <DecisionCell
              class="medium"
              :data-cell="`${index} -1`"
              :aria-label="`Label of ${nameOf(row, index)}`"
              :text="row.label?.text ?? ''"
              :error="row.label && errorIn(row.label)"
              :commit="(typed) => setLabel(row, typed.trim())"
              @move="focusCell(index + $event, -1)"
            />
          </td>
          <td v-for="({ name, type }, column) in table.columns" :key="name">
            <DecisionCell
              v-if="row.cells[column]"
              :class="{ number: isNumeric(type) }"
              :data-cell="`${index} ${column}`"
              :aria-label="`${name} of ${nameOf(row, index)}`"
              placeholder="unknown"
              :text="row.cells[column].text"
              :error="errorIn(row.cells[column])"
              :commit="(typed) => setCell(row, column, typed)"
              @move="focusCell(index + $event, column)"
            />
          </td>
          <td v-if="fired" class="padded-cell number muted">
            {{ countOf(row)?.toLocaleString("en-US") }}
          </td>
          <td>
            <UiButton
              quiet
              small
              :icon="Trash2"
              :label="`Delete ${nameOf(row, index)}`"
              @click="emit('edit', [{ ...row.whole, insert: '' }], `Delete ${nameOf(row, index)}`)"
            />
          </td>
        </tr>
        <tr
          aria-hidden="true"
          :style="{ height: `${virtualizer.getTotalSize() - (shown.at(-1)?.end ?? 0)}px` }"
        />
      </tbody>
    </table>
    <p class="hint note">
      {{
        table.rows.length > 0
          ? "A blank cell is unknown. Start a cell with = to write an expression."
          : "No rule is made from this template yet. Add one, or fill the table from your data."
      }}
    </p>
  </div>
</template>

<style scoped>
.decisions th {
  z-index: 1;
  box-shadow: inset 0 -1px var(--border);
}
.decisions td {
  padding: 0;
}
.decisions :is(td, th):first-child {
  padding-left: 16px;
}
.decisions .padded-cell {
  padding: 0 10px;
}
.decisions input[role="switch"] {
  display: block;
}
.narrow {
  width: 36px;
}
.off {
  color: var(--text-muted);
}
.note {
  padding: 10px 16px;
}
</style>
