<script setup lang="ts">
import { computed } from "vue";
import { countOf } from "../../../../core/base/words";
import type { ReadOptions } from "../../../../core/data/read/options";
import type { Problem } from "../../../../core/data/read/result";
import type { ImportPreview } from "../../../../main/ipc/calls/data";
import { withoutFlags } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";

const props = defineProps<{ preview: ImportPreview }>();
const emit = defineEmits<{ choose: [choice: ReadOptions] }>();

const MOST_SHOWN = 100;

const isMild = ({ code }: Problem): boolean => code === "skipped-lines" || code === "sheets";
const problems = computed(() =>
  props.preview.problems.toSorted((a, b) => Number(isMild(a)) - Number(isMild(b))),
);

function linesOf({ lines, message }: Problem): string {
  if (lines.length === 0 || /\b(lines?|rows?) \d/i.test(message)) return "";
  return `${lines.length === 1 ? "Line" : "Lines"} ${lines.join(", ")}.`;
}
</script>

<template>
  <section
    v-if="problems.length > 0 || preview.lost.length > 0 || preview.dropsEdits"
    class="stack problems"
    aria-label="Problems"
    tabindex="0"
  >
    <UiNotice v-if="preview.dropsEdits" tone="warning">
      Your edits to cells and rows give way to the file's values. Undo brings them back.
    </UiNotice>
    <UiNotice v-for="text in preview.lost" :key="text" tone="warning">
      This choice cannot be kept. {{ text }}
    </UiNotice>
    <UiNotice
      v-for="(problem, index) in problems.slice(0, MOST_SHOWN)"
      :key="index"
      :tone="isMild(problem) ? 'info' : 'warning'"
    >
      <div class="row wrap">
        <p class="message">
          {{ withoutFlags(problem.message) }} <span class="muted">{{ linesOf(problem) }}</span>
        </p>
        <UiButton
          v-for="choice in problem.choices"
          :key="choice.label"
          small
          @click="emit('choose', choice.options)"
          >{{ choice.label }}</UiButton
        >
      </div>
    </UiNotice>
    <p v-if="problems.length > MOST_SHOWN" class="hint">
      And {{ countOf(problems.length - MOST_SHOWN, "more problem") }}.
    </p>
  </section>
</template>

<style scoped>
.problems {
  flex: none;
  gap: 6px;
  max-height: 42%;
  overflow-y: auto;
}
.message {
  flex: 1 1 320px;
  align-self: flex-start;
}
</style>
