<script setup lang="ts">
import { Play, Square } from "@lucide/vue";
import { computed, nextTick, useTemplateRef, watch } from "vue";
import { countOf } from "../../../core/base/words";
import type { Ruleset } from "../../../core/rules/language/checked";
import type { Item } from "../../../main/store/types";
import { useCommands } from "../../shell/commands";
import { formatKeys } from "../../ui/keys";
import ProgressBar from "../../ui/ProgressBar.vue";
import UiButton from "../../ui/UiButton.vue";
import { debugRuleset } from "../debugger/actions";
import Consultation from "./consultation/Consultation.vue";
import RunResults from "./results/RunResults.vue";
import ModeSwitch from "./setup/ModeSwitch.vue";
import { useRunSetup } from "./setup/runSetup";
import RunSetupForm from "./setup/RunSetupForm.vue";
import { useRun } from "./useRun";

const KEYS = "Mod+Enter";

const props = defineProps<{ item: Item; text: string; ruleset?: Ruleset; errorCount?: number }>();
const emit = defineEmits<{
  jump: [line: number, column?: number];
  /** By rule index, while they are true of the text. */
  fired: [counts: number[] | undefined];
  /** A run is starting, so the panel should be in view. */
  run: [];
}>();

const results = useTemplateRef("results");
const { state: setup } = useRunSetup(props.item.id);
const run = useRun(
  () => props.item,
  () => props.text,
);
const { isBusy, wasCancelled, fraction } = run;
/** A result shows only under the form that gave it. */
const outcome = computed(() =>
  run.outcome.value?.isOverTable === (setup.value.mode === "table") ? run.outcome.value : undefined,
);

const isStale = computed(() => outcome.value !== undefined && outcome.value.text !== props.text);
const counts = computed(() => {
  const rules = isStale.value ? undefined : outcome.value?.report.rules;
  return rules?.length ? rules.map(({ fired }) => fired) : undefined;
});
const idleNote = computed(() => {
  if (wasCancelled.value) return "The run was cancelled.";
  if (props.errorCount) return `Mend ${countOf(props.errorCount, "error")} in the rules, then run.`;
  return `Press Run (${formatKeys(KEYS)}) to see the outputs and which rules fired.`;
});

function start(): Promise<void> {
  emit("run");
  return run.start();
}

watch(counts, (value) => emit("fired", value));
watch(run.outcome, async () => {
  await nextTick();
  // The last answer takes its own button away.
  if (document.activeElement === document.body) results.value?.focus({ preventScroll: true });
  results.value?.firstElementChild?.scrollIntoView({ block: "nearest" });
});

useCommands([
  {
    id: "rules.run",
    title: "Run Rules",
    menu: "Run",
    keys: KEYS,
    enabled: () => !isBusy.value,
    run: start,
  },
]);
</script>

<template>
  <section class="view" aria-label="Run">
    <div class="toolbar">
      <ModeSwitch :item="item.id" />
      <span class="grow" />
      <UiButton
        :primary="!isBusy"
        :icon="isBusy ? Square : Play"
        class="go"
        @click="isBusy ? $event.detail < 2 && run.cancel() : start()"
      >
        {{ isBusy ? "Cancel" : "Run" }}
      </UiButton>
      <ProgressBar v-if="isBusy" class="progress" label="Running" :fraction />
    </div>
    <div class="scroll">
      <form v-if="ruleset" class="padded setup" novalidate @submit.prevent="start">
        <RunSetupForm :item="item.id" :ruleset />
        <button type="submit" hidden />
      </form>
      <div ref="results" class="stack padded results" tabindex="-1" :aria-busy="isBusy">
        <template v-if="outcome">
          <Consultation
            v-if="outcome.report.question || setup.answers.length > 0"
            :question="outcome.report.question"
            :answers="setup.answers"
            :ruleset
            @answer="run.resume"
            @jump="emit('jump', $event)"
          />
          <RunResults
            v-if="!outcome.report.question"
            :outcome
            :is-stale
            :save-facts="run.saveFacts"
            @debug="debugRuleset(item.id, $event)"
            @jump="(line, column) => emit('jump', line, column)"
          />
        </template>
        <p v-else-if="!isBusy" class="muted" role="status">{{ idleNote }}</p>
      </div>
    </div>
  </section>
</template>

<style scoped>
.toolbar {
  position: relative;
}
.go {
  min-width: 82px;
}
.toolbar .progress {
  position: absolute;
  inset: auto 0 -1px;
  width: auto;
  height: 2px;
  border-radius: 0;
}
.setup {
  border-bottom: 1px solid var(--border);
}
.results {
  outline: none;
  gap: 16px;
}
</style>
