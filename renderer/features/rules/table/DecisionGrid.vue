<script setup lang="ts">
import { GripVertical, Trash2 } from "@lucide/vue";
import { useVirtualizer } from "@tanstack/vue-virtual";
import { computed, nextTick, ref, useTemplateRef } from "vue";
import { clamp } from "../../../../core/base";
import type { Edit, Grid, GridColumn, GridRow } from "../../../../core/rules";
import { applyEdits, changeTable, readPasted } from "../../../../core/rules";
import { reportError } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import { languageService, sourceOf } from "../editor/service";
import ColumnHeading from "./ColumnHeading.vue";
import DecisionCell from "./DecisionCell.vue";
import RowProblems from "./RowProblems.vue";
import { DEFAULTS, HEADINGS, LABELS, type Marks } from "./useMarks";

const ROW_HEIGHT = 30;

// The rows of a decision table or the rules of a template. `otherwise` is the rule of the defaults.
const props = defineProps<{
  grid: Grid;
  text: string;
  marks: Marks;
  isFresh: boolean;
  fired?: number[];
  otherwise?: number;
}>();
const emit = defineEmits<{
  change: [text: string, title: string];
  switch: [from: number, enabled: boolean];
  explain: [rule: string];
  editColumn: [column: number];
  removeColumn: [column: number];
}>();

const scroller = useTemplateRef("scroller");
const virtualizer = useVirtualizer(
  computed(() => ({
    count: props.grid.rows.length,
    getScrollElement: () => scroller.value,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
    scrollPaddingEnd: 3 * ROW_HEIGHT,
  })),
);
const shown = computed(() =>
  virtualizer.value.getVirtualItems().filter(({ index }) => index < props.grid.rows.length),
);
const rows = computed(() =>
  shown.value.map(({ index }) => ({ index, row: props.grid.rows[index] })),
);
const isTable = computed(() => props.grid.policy !== undefined);
const firstOutput = computed(() => props.grid.columns.findIndex(({ role }) => role === "output"));

/** Of the label, each column and the note: its longest text, within reason, and air if there is room. */
const widths = computed(() => {
  const { rows: all, columns } = props.grid;
  const longest = (textOf: (row: GridRow) => string | undefined, least = ""): number =>
    all.reduce(
      (most, row) => Math.min(30, Math.max(most, textOf(row)?.length ?? 0)),
      Math.min(30, least.length),
    );
  const sizes = [
    longest(({ label }) => label?.text, "Row 10"),
    ...columns.map((column, at) => longest(({ cells }) => cells.at(at)?.text, column.default)),
  ].map((length, at) => ({
    // A test must never be cut, and digits are wider than a label's letters.
    minWidth: `${Math.max(length, 5) * (at === 0 ? 7.4 : 8.5) + 22}px`,
    width: isTable.value ? `${Math.max(length, 7) * 8.5 + 22}px` : undefined,
  }));
  // Few columns fit a narrow pane, if the note gives way.
  const note = columns.length <= 3 ? 0 : longest((row) => row.note?.slice(0, 16));
  return [...sizes, { minWidth: `${Math.max(note * 8.5 + 22, 44)}px` }];
});

const isNumeric = ({ type = "", role }: GridColumn): boolean =>
  role !== "input" && /^(integer|int|double|decimal)$/i.test(type);
const countOf = (rule = -1): string | undefined => props.fired?.[rule]?.toLocaleString("en-US");
const markOf = (row: number, column: number): ReturnType<Marks["cells"]["get"]> =>
  props.marks.cells.get(`${row} ${column}`);

function setCell(row: number, column: number, typed: string): void {
  const what = column === LABELS ? "a label" : (props.grid.columns.at(column)?.name ?? "a note");
  emit("change", props.grid.write(row, column, [[typed]]), `Edit ${what}`);
}

/** A template's rule is renamed wherever its label is used, as in `enable("Label")`. */
async function setLabel(row: number, name: string): Promise<void> {
  const { text } = props;
  const { label } = props.grid.rows[row];
  if (!label || isTable.value) return setCell(row, LABELS, name);
  const edits = await languageService().call("rulesets.rename", {
    ...sourceOf(text),
    offset: label.from,
    name,
  });
  if (props.text === text) emit("change", applyEdits(text, edits), `Rename ${label.text}`);
}

function setDefault(column: number, typed: string): void {
  const { columns, cellFor } = props.grid;
  const cell = isNumeric(columns[column]) ? cellFor(column, typed) : typed.trim();
  const changed = changeTable(props.text, props.grid.name, ({ outputs }) => {
    outputs[column - firstOutput.value].default = cell;
  });
  emit("change", changed, `Edit the default of ${columns[column].name}`);
}

/** What has no tab or second line is left to the cell. */
function paste(event: ClipboardEvent, row: number, column: number): void {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!/\t|\n./.test(text)) return;
  event.preventDefault();
  emit(
    "change",
    props.grid.write(row, column, readPasted(text, props.grid.columns, column)),
    "Paste",
  );
}

async function focusCell(row: number, column: number | "grip"): Promise<void> {
  await nextTick();
  const count = props.grid.rows.length;
  if (row < 0 || row > count) return;
  if (row < count) virtualizer.value.scrollToIndex(row);
  await new Promise(requestAnimationFrame);
  await nextTick();
  const place = `${row < count ? row : DEFAULTS} ${column}`;
  scroller.value?.querySelector<HTMLElement>(`[data-cell="${place}"]`)?.focus();
}

async function moveRow(row: number, by: number, column: number | "grip"): Promise<void> {
  await nextTick();
  const to = clamp(row + by, 0, props.grid.rows.length - 1);
  if (to === row) return;
  emit("change", props.grid.moveRow(row, to), `Move ${props.grid.rows[row].name}`);
  await focusCell(to, column);
}

/** What a cell of a row takes and tells, whichever its column. */
function cellProps(row: number, column: number): Record<string, unknown> {
  return {
    "data-cell": `${row} ${column}`,
    mark: markOf(row, column),
    onMove: (by: number) => focusCell(row + by, column),
    onCarry: (by: number) => moveRow(row, by, column),
    onPaste: (event: ClipboardEvent) => paste(event, row, column),
  };
}

const drag = ref<{ row: number; to: number }>();

function startDrag(event: PointerEvent, row: number): void {
  const start = event.clientY + scroller.value!.scrollTop;
  const stop = new AbortController();
  const follow = ({ clientY }: PointerEvent): void => {
    const by = Math.round((clientY + (scroller.value?.scrollTop ?? 0) - start) / ROW_HEIGHT);
    drag.value = { row, to: clamp(row + by, 0, props.grid.rows.length - 1) };
  };
  const end = ({ type }: PointerEvent): void => {
    if (drag.value && type === "pointerup")
      moveRow(row, drag.value.to - row, "grip").catch(reportError);
    drag.value = undefined;
    stop.abort();
  };
  addEventListener("pointermove", follow, stop);
  addEventListener("pointerup", end, stop);
  addEventListener("pointercancel", end, stop);
}

const fix = (edits: Edit[], title: string): void =>
  emit("change", applyEdits(props.text, edits), title);

defineExpose({ focusCell });
</script>

<template>
  <div ref="scroller" class="scroll">
    <table
      class="table pinned decisions"
      :aria-label="isTable ? `Decision table ${grid.name}` : `Rules made from ${grid.name}`"
      :aria-rowcount="grid.rows.length + (isTable ? 2 : 1)"
    >
      <thead>
        <tr>
          <th class="narrow"><span class="visually-hidden">Order, switch and problems</span></th>
          <th :style="widths[0]">Label</th>
          <th v-if="fired" class="narrow number">Fired</th>
          <th
            v-for="(column, at) in grid.columns"
            :key="at"
            :style="widths[at + 1]"
            :class="[
              column.role,
              markOf(HEADINGS, at)?.tone,
              { number: isNumeric(column), divide: at === firstOutput },
            ]"
            :title="markOf(HEADINGS, at)?.text ?? (column.values && `One of ${column.values}`)"
          >
            <ColumnHeading
              :column
              :is-number="isNumeric(column)"
              @edit="emit('editColumn', at)"
              @remove="emit('removeColumn', at)"
            />
          </th>
          <th v-if="isTable" class="divide" :style="widths.at(-1)">Note</th>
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
          :class="{
            off: !row.enabled,
            carried: drag?.row === index,
            above: drag?.to === index && index < drag.row,
            below: drag?.to === index && index > drag.row,
          }"
        >
          <td>
            <span class="row start">
              <button
                type="button"
                class="grip muted"
                :data-cell="`${index} grip`"
                :aria-label="`Move ${row.name}`"
                title="Drag, or press the up and down arrows"
                @pointerdown.left="startDrag($event, index)"
                @keydown.up.prevent="moveRow(index, -1, 'grip')"
                @keydown.down.prevent="moveRow(index, 1, 'grip')"
              >
                <GripVertical :size="14" aria-hidden="true" />
              </button>
              <input
                type="checkbox"
                role="switch"
                :checked="row.enabled"
                :aria-label="`Enable ${row.name}`"
                @change="emit('switch', row.from, ($event.target as HTMLInputElement).checked)"
              />
              <RowProblems
                v-if="marks.rows.has(index)"
                :problems="marks.rows.get(index)!"
                :can-fix="isFresh"
                @fix="fix"
              />
            </span>
          </td>
          <td>
            <DecisionCell
              v-bind="cellProps(index, LABELS)"
              class="medium"
              :aria-label="`Label of ${row.name}`"
              :placeholder="`Row ${index + 1}`"
              :text="row.label?.text ?? ''"
              :commit="(typed) => setLabel(index, typed.trim())"
            />
          </td>
          <td v-if="fired" class="number">
            <button
              v-if="isTable || row.label"
              type="button"
              class="link count"
              :title="`Why did ${row.name} fire, or not?`"
              @click="emit('explain', row.name)"
            >
              {{ countOf(marks.rules[index]) }}
            </button>
            <span v-else class="count muted">{{ countOf(marks.rules[index]) }}</span>
          </td>
          <td
            v-for="(column, at) in grid.columns"
            :key="at"
            :class="[column.role, { divide: at === firstOutput }]"
          >
            <DecisionCell
              v-if="row.cells[at]"
              v-bind="cellProps(index, at)"
              :class="{ number: isNumeric(column) }"
              :aria-label="`${column.name} of ${row.name}`"
              :placeholder="column.role === 'input' ? 'any' : 'unknown'"
              :text="
                column.role === 'input' && row.cells[at].text === '-' ? '' : row.cells[at].text
              "
              :commit="(typed) => setCell(index, at, typed)"
            />
          </td>
          <td v-if="isTable" class="divide muted" :title="row.note">
            <DecisionCell
              v-bind="cellProps(index, grid.columns.length)"
              :aria-label="`Note on ${row.name}`"
              :text="row.note?.replaceAll('\n', ' ↵ ') ?? ''"
              :commit="
                (typed) => setCell(index, grid.columns.length, typed.replaceAll(' ↵ ', '\n'))
              "
            />
          </td>
          <td>
            <UiButton
              quiet
              small
              :icon="Trash2"
              :label="`Delete ${row.name}`"
              @click="emit('change', grid.removeRow(index), `Delete ${row.name}`)"
            />
          </td>
        </tr>
        <tr
          aria-hidden="true"
          :style="{ height: `${virtualizer.getTotalSize() - (shown.at(-1)?.end ?? 0)}px` }"
        />
        <tr v-if="firstOutput >= 0" :aria-rowindex="grid.rows.length + 2">
          <td colspan="2" class="otherwise muted">If no row matches</td>
          <td v-if="fired" class="number">
            <span class="count muted">{{ countOf(otherwise) }}</span>
          </td>
          <td v-if="firstOutput > 0" :colspan="firstOutput" />
          <td
            v-for="(column, at) in grid.columns.slice(firstOutput)"
            :key="at"
            class="output"
            :class="{ divide: at === 0 }"
          >
            <DecisionCell
              :data-cell="`${DEFAULTS} ${firstOutput + at}`"
              :class="{ number: isNumeric(column) }"
              :aria-label="`Default of ${column.name}`"
              placeholder="not set"
              :text="column.default ?? ''"
              :commit="(typed) => setDefault(firstOutput + at, typed)"
              @move="focusCell(grid.rows.length + $event, firstOutput + at)"
            />
          </td>
          <td class="divide" />
          <td />
        </tr>
      </tbody>
    </table>
    <p v-if="isTable" class="hint note">
      Test with <code>&lt; 1000</code>, <code>[1000..5000)</code>, <code>car, van</code> or
      <code>not car</code>. A blank test takes anything. You can paste cells from a spreadsheet.
    </p>
    <p v-else class="hint note">
      {{
        grid.rows.length > 0
          ? "A blank cell is unknown. Start a cell with = to write an expression."
          : "No rule is made from this template yet. Add one, or fill the table from your data."
      }}
    </p>
  </div>
</template>

<style scoped>
.decisions th {
  z-index: 2;
  box-shadow: inset 0 -1px var(--border);
  padding-inline: 9px 5px;
  vertical-align: top;
}
.decisions th.number {
  padding-right: 9px;
}
.decisions td {
  padding: 0;
}
.decisions .output,
.decisions.pinned th.output {
  background: var(--surface);
}
.decisions.pinned th.error {
  background: var(--bad-soft);
}
.divide {
  border-left: 1px solid var(--border-strong);
}
.start {
  gap: 2px;
  padding-left: 4px;
}
.grip {
  display: flex;
  padding: 6px 2px;
  cursor: grab;
  touch-action: none;
}
.count {
  padding: 0 10px;
}
.decisions .otherwise {
  padding-left: 24px;
  white-space: nowrap;
}
.narrow {
  width: 28px;
}
.off {
  color: var(--text-muted);
}
.carried {
  opacity: 0.5;
}
.above td {
  box-shadow: inset 0 2px var(--accent);
}
.below td {
  box-shadow: inset 0 -2px var(--accent);
}
.note {
  position: sticky;
  left: 0;
  padding: 10px 16px;
}
</style>
