<script setup lang="ts">
import { Download, Grid3x3, Plus, Trash2 } from "@lucide/vue";
import { computed, ref } from "vue";
import { countOf } from "../../../../core/base/words";
import {
  MOST_PATTERNS,
  parsePatterns,
  type PatternSet,
} from "../../../../core/spiking/memory/patternSchema";
import { ReckonError } from "../../../../core/base/errors";
import { call } from "../../../ipc/gateway";
import { useUndoOffer } from "../../../shell/undo";
import UndoButtons from "../../../shell/UndoButtons.vue";
import EmptyState from "../../../ui/EmptyState.vue";
import { showToast } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import PatternGrid from "./PatternGrid.vue";
import RecallPanels from "./RecallPanels.vue";

const props = defineProps<{ stored: PatternSet }>();
const emit = defineEmits<{ change: [stored: PatternSet, title: string, stroke?: symbol] }>();

const offerUndo = useUndoOffer();
const clicked = ref(0);
const chosen = computed(() => Math.min(clicked.value, props.stored.patterns.length - 1));

function setPatterns(patterns: string[], title: string, stroke?: symbol): void {
  emit("change", { ...props.stored, patterns }, title, stroke);
}

function add(): void {
  const { width, height, patterns } = props.stored;
  clicked.value = patterns.length;
  setPatterns([...patterns, ".".repeat(width * height)], "Add a pattern");
}

function paint(cell: number, isOn: boolean, stroke?: symbol): void {
  const { patterns } = props.stored;
  setPatterns(
    patterns.with(chosen.value, [...patterns[chosen.value]].with(cell, isOn ? "#" : ".").join("")),
    `Draw on pattern ${chosen.value + 1}`,
    stroke,
  );
}

function remove(): void {
  const at = chosen.value;
  const { width, height, patterns } = props.stored;
  setPatterns(patterns.toSpliced(at, 1), `Delete pattern ${at + 1}`);
  offerUndo(`Deleted pattern ${at + 1}`, () => {
    const now = props.stored;
    if (now.width !== width || now.height !== height || now.patterns.length >= MOST_PATTERNS)
      throw new ReckonError("The pattern no longer fits in this memory.");
    setPatterns(now.patterns.toSpliced(at, 0, patterns[at]), `Put back pattern ${at + 1}`);
  });
}

/** Patterns of the same size join those that are stored; others replace them. */
async function importPatterns(): Promise<void> {
  const filters = [{ name: "Patterns", extensions: ["txt", "csv"] }];
  const file = await call("files.chooseOpen", { title: "Import patterns", filters });
  if (!file) return;
  const read = parsePatterns(await call("files.readText", { path: file.path }), file.name);
  const { width, height, patterns } = props.stored;
  const joined = [...patterns, ...read.patterns];
  const count = countOf(read.patterns.length, "pattern");
  const joins = read.width === width && read.height === height && joined.length <= MOST_PATTERNS;
  emit("change", joins ? { width, height, patterns: joined } : read, `Import ${count}`);
  showToast(
    joins
      ? `Added ${count}`
      : `Replaced the memory with ${count} of ${read.width} by ${read.height}`,
  );
}
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <p class="grow muted">
        {{ countOf(stored.patterns.length, "pattern") }} of {{ stored.width }} ×
        {{ stored.height }} cells, with a spiking neuron for each cell
      </p>
      <UndoButtons />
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
