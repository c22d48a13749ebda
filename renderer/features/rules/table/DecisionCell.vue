<script setup lang="ts">
import { ref, watch } from "vue";
import { messageOf, showToast } from "../../../ui/toasts";

/** What `commit` throws is shown, and what was typed stays in the cell to be mended. */
const props = defineProps<{ text: string; error?: string; commit: (typed: string) => unknown }>();
const emit = defineEmits<{ move: [rows: number] }>();

const typed = ref(props.text);
const refusal = ref<string>();
let committed = props.text;

function reset(): void {
  typed.value = props.text;
  committed = props.text;
  refusal.value = undefined;
}
watch(() => props.text, reset);

async function finish(rows = 0): Promise<void> {
  try {
    const isChanged = typed.value !== committed;
    committed = typed.value;
    if (isChanged) await props.commit(typed.value);
    if (isChanged) refusal.value = undefined;
    if (rows !== 0) emit("move", rows);
  } catch (thrown) {
    refusal.value = messageOf(thrown);
    if (refusal.value) showToast(refusal.value);
  }
}
</script>

<template>
  <input
    v-model="typed"
    class="cell"
    size="1"
    spellcheck="false"
    :aria-invalid="Boolean(refusal ?? error)"
    :title="refusal ?? error"
    @focus="($event.target as HTMLInputElement).select()"
    @blur="finish()"
    @keydown.enter.exact="finish(1)"
    @keydown.down.prevent="finish(1)"
    @keydown.up.prevent="finish(-1)"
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
.cell[aria-invalid="true"] {
  background: var(--bad-soft);
}
</style>
