<script setup lang="ts">
import { Download, Grid3x3, Plus, Trash2 } from "@lucide/vue";
import { computed, ref } from "vue";
import { countOf } from "../../../../core/base/words";
import {
  MOST_PATTERNS,
  parsePatterns,
  type PatternSet,
} from "../../../../core/spiking/memory/patternSchema";
import { call } from "../../../ipc/gateway";
import EmptyState from "../../../ui/EmptyState.vue";
import { showToast } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import PatternGrid from "./PatternGrid.vue";
import RecallPanels from "./RecallPanels.vue";

const stored = defineModel<PatternSet>({ required: true });

const clicked = ref(0);
const chosen = computed(() => Math.min(clicked.value, stored.value.patterns.length - 1));

function setPatterns(patterns: string[]): void {
  stored.value = { ...stored.value, patterns };
}

function add(): void {
  const { width, height, patterns } = stored.value;
  clicked.value = patterns.length;
  setPatterns([...patterns, ".".repeat(width * height)]);
}

function paint(cell: number, isOn: boolean): void {
  const { patterns } = stored.value;
  setPatterns(
    patterns.with(chosen.value, [...patterns[chosen.value]].with(cell, isOn ? "#" : ".").join("")),
  );
}

function replace(next: PatternSet, message: string): void {
  const before = stored.value;
  stored.value = next;
  showToast(message, { title: "Undo", run: () => void (stored.value = before) });
}

function remove(): void {
  const patterns = stored.value.patterns.toSpliced(chosen.value, 1);
  replace({ ...stored.value, patterns }, `Deleted pattern ${chosen.value + 1}`);
}

/** Patterns of the same size join those that are stored; others replace them. */
async function importPatterns(): Promise<void> {
  const filters = [{ name: "Patterns", extensions: ["txt", "csv"] }];
  const file = await call("files.chooseOpen", { title: "Import patterns", filters });
  if (!file) return;
  const read = parsePatterns(await call("files.readText", { path: file.path }), file.name);
  const { width, height, patterns } = stored.value;
  const joined = [...patterns, ...read.patterns];
  const count = countOf(read.patterns.length, "pattern");
  if (read.width === width && read.height === height && joined.length <= MOST_PATTERNS) {
    replace({ width, height, patterns: joined }, `Added ${count}`);
  } else replace(read, `Replaced the memory with ${count} of ${read.width} by ${read.height}`);
}
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <p class="grow muted">
        {{ countOf(stored.patterns.length, "pattern") }} of {{ stored.width }} ×
        {{ stored.height }} cells, with a spiking neuron for each cell
      </p>
      <UiButton :icon="Plus" :disabled="stored.patterns.length >= MOST_PATTERNS" @click="add"
        >New pattern</UiButton
      >
      <UiButton :icon="Download" @click="importPatterns">Import…</UiButton>
    </div>
    <EmptyState v-if="chosen < 0" :icon="Grid3x3" title="Nothing is stored"
      >Draw a new pattern, or import a text file of grids made of # and dots.
      <template #actions
        ><UiButton primary :icon="Plus" @click="add">Draw a pattern</UiButton></template
      ></EmptyState
    >
    <div v-else class="scroll padded stack">
      <div class="row wrap" role="group" aria-label="Stored patterns">
        <button
          v-for="(pattern, at) in stored.patterns"
          :key="at"
          class="thumbnail hoverable hint"
          :aria-label="`Pattern ${at + 1}`"
          :aria-pressed="at === chosen"
          @click="clicked = at"
        >
          <PatternGrid :label="`Pattern ${at + 1}`" :width="stored.width" :cells="pattern" />{{
            at + 1
          }}
        </button>
      </div>
      <div :key="`${stored.width} ${stored.height}`" class="panels">
        <section class="stack">
          <h3>Pattern {{ chosen + 1 }}</h3>
          <PatternGrid
            editable
            label="Drawing"
            :width="stored.width"
            :cells="stored.patterns[chosen]"
            @paint="paint"
          />
          <div class="row"><UiButton :icon="Trash2" @click="remove">Delete pattern</UiButton></div>
          <p class="hint">Drag to draw, or use arrows and Space.</p>
        </section>
        <RecallPanels :stored="stored" :chosen="chosen" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.thumbnail {
  width: 68px;
  padding: 6px 6px 2px;
  border: 1px solid var(--border);
  border-radius: 8px;
}
.thumbnail[aria-pressed="true"] {
  border-color: var(--accent-text);
  box-shadow: 0 0 0 1px var(--accent-text);
}
.panels {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 460px));
  gap: 16px 28px;
  justify-content: start;
  margin-top: 8px;
}
</style>
