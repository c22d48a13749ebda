<script setup lang="ts">
import { computed } from "vue";
import { withoutFlags } from "../../../../core/base/flags";
import { countOf } from "../../../../core/base/words";
import type { ReadOptions } from "../../../../core/data/read/options";
import type { Problem } from "../../../../core/data/read/result";
import type { ImportPreview } from "../../../../main/ipc/calls/data";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";

const props = defineProps<{ preview: ImportPreview }>();
const emit = defineEmits<{ choose: [...choices: ReadOptions[]] }>();

const MOST_SHOWN = 100;
const FIXES = {
  totals: "leave out the totals",
  "stray-words": "treat stray words as missing",
  "similar-categories": "merge spellings",
};

const isMild = ({ code }: Problem): boolean => code === "skipped-lines" || code === "sheets";
const problems = computed(() =>
  props.preview.problems.toSorted((a, b) => Number(isMild(a)) - Number(isMild(b))),
);

/** The first choices of the problems for which that is nearly always right. */
const usualFixes = computed(() =>
  props.preview.problems.flatMap(({ code, column, choices }) => {
    const hasFewWords = props.preview.columns.some(
      ({ name, strayWords }) => name === column && strayWords,
    );
    const isUsual =
      code === "totals" || code === "similar-categories" || (code === "stray-words" && hasFewWords);
    return isUsual && choices.length > 0 ? [{ code, options: choices[0].options }] : [];
  }),
);
const fixesInWords = computed(() =>
  new Intl.ListFormat("en-GB").format(new Set(usualFixes.value.map(({ code }) => FIXES[code]))),
);

function linesOf({ lines, message }: Problem): string {
  if (lines.length === 0 || /\b(lines?|rows?) \d/i.test(message)) return "";
  return `${lines.length === 1 ? "Line" : "Lines"} ${lines.join(", ")}.`;
}
</script>

<template>
  <div v-if="usualFixes.length > 1" class="row">
    <p class="grow">Choose for each problem below, or {{ fixesInWords }} in one go.</p>
    <UiButton small @click="emit('choose', ...usualFixes.map(({ options }) => options))">
      Make {{ usualFixes.length }} fixes
    </UiButton>
  </div>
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
  max-height: 36%;
  overflow-y: auto;
}
.message {
  flex: 1 1 320px;
  align-self: flex-start;
}
</style>
