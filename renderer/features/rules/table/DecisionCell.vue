<script setup lang="ts">
import { nextTick, onBeforeUnmount, ref, watch } from "vue";
import { useTyping } from "../../../project/autosave";
import { messageOf, showToast } from "../../../ui/toasts";

/** What `commit` throws is shown, and what was typed stays in the cell to be mended. */
const props = defineProps<{
  text: string;
  mark?: { tone: string; text: string };
  commit: (typed: string) => unknown;
}>();
const emit = defineEmits<{
  move: [rows: number];
  /** The row is to move too. */ carry: [rows: number];
}>();

const typed = ref(props.text);
const refusal = ref<string>();
let committed = props.text;

function reset(): void {
  typed.value = props.text;
  committed = props.text;
  refusal.value = undefined;
}
watch(() => props.text, reset);

let committing: Promise<string | undefined> | undefined;

/** Gives the reason if what was typed is refused. */
async function send(): Promise<string | undefined> {
  committed = typed.value;
  try {
    await props.commit(committed);
    await nextTick();
    // What was typed may have been tidied into the text that the cell had.
    if (typed.value === committed) reset();
  } catch (thrown) {
    refusal.value = messageOf(thrown);
    if (refusal.value) showToast(refusal.value);
  }
  return refusal.value;
}

async function finish(rows = 0, carries = false): Promise<string | undefined> {
  if (typed.value !== committed) committing = send();
  const reason = await committing;
  committing = undefined;
  if (reason !== undefined || rows === 0) return reason;
  if (carries) emit("carry", rows);
  else emit("move", rows);
  return reason;
}
useTyping(finish);
onBeforeUnmount(finish); // as when it is scrolled out of view
</script>

<template>
  <input
    v-model="typed"
    class="cell"
    size="1"
    spellcheck="false"
    :class="mark?.tone"
    :aria-invalid="Boolean(refusal) || mark?.tone === 'error'"
    :title="refusal ?? mark?.text"
    @focus="($event.target as HTMLInputElement).select()"
    @blur="finish()"
    @keydown.enter.exact="finish(1)"
    @keydown.enter.shift="finish(-1)"
    @keydown.down.prevent="finish(1, $event.altKey)"
    @keydown.up.prevent="finish(-1, $event.altKey)"
    @keydown.esc="reset"
  />
</template>

<style scoped>
.cell {
  display: block;
  width: 100%;
  height: 28px;
  padding: 0 9px;
  border-color: transparent;
  border-radius: 3px;
  outline-offset: -2px;
  background: none;
  color: inherit;
  text-overflow: ellipsis;
}
.cell:hover {
  background: var(--hover);
}
.cell.warning {
  background: var(--warning-soft);
}
.cell.holds {
  background: var(--good-soft);
}
.cell.fails,
.cell[aria-invalid="true"] {
  background: var(--bad-soft);
}
</style>
