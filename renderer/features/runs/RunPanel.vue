<script setup lang="ts">
import { Play, Square } from "@lucide/vue";
import { computed, nextTick, useTemplateRef, watch } from "vue";
import { countOf } from "../../../core/base";
import type { Ruleset, TestView } from "../../../core/rules";
import type { Item } from "../../../main/store/types";
import { useChanges, useRulesChanged } from "../../project/changes";
import { useCommands } from "../../shell/commands";
import { formatKeys } from "../../ui/keys";
import ToolbarProgress from "../../ui/ToolbarProgress.vue";
import UiButton from "../../ui/UiButton.vue";
import UiNotice from "../../ui/UiNotice.vue";
import { debugRuleset, type Launch } from "../debugger/actions";
import type { Subject } from "../questions/subject";
import Consultation from "./consultation/Consultation.vue";
import RuleExplanationCard from "./explain/RuleExplanationCard.vue";
import { useRunExplanation } from "./explain/useRunExplanation";
import { usePlugins } from "./plugins/plugins";
import FiredRules from "./results/FiredRules.vue";
import RunResults from "./results/RunResults.vue";
import ModeSwitch from "./setup/ModeSwitch.vue";
import { isSameSetup, useRunSetup } from "./setup/runSetup";
import RunSetupForm from "./setup/RunSetupForm.vue";
import { useRun } from "./useRun";

const KEYS = "Mod+Enter";

const props = defineProps<{ item: Item; text: string; ruleset?: Ruleset; errorCount?: number }>();
const emit = defineEmits<{
  jump: [line: number, column?: number];
  /** By rule index, while they are true of the text. */
  fired: [counts: number[] | undefined];
  /** The tests of the rule that is explained, while they are true of the text. */
  tests: [tests: TestView[]];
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
const explanation = useRunExplanation(run);
const { rule: asked } = explanation;
/** A result shows only under the form that gave it. */
const outcome = computed(() =>
  run.outcome.value?.isOverTable === (setup.value.mode === "table") ? run.outcome.value : undefined,
);

const plugins = usePlugins();
const rulesChanged = useRulesChanged(
  () => outcome.value?.report.sources,
  () => outcome.value?.text,
  () => props.text,
);
const changes = useChanges(
  () => outcome.value?.report.sources,
  () => [
    rulesChanged.value && "the rules",
    outcome.value && !isSameSetup(outcome.value.setup, setup.value) && "the inputs",
    outcome.value && String(outcome.value.plugins) !== String(plugins.paths) && "the plug-ins",
  ],
);
const counts = computed(() => {
  const rules = changes.value ? undefined : outcome.value?.report.rules;
  return rules?.length ? rules.map(({ fired }) => fired) : undefined;
});
const tests = computed(() => (counts.value ? explanation.tests.value : undefined));
const idleNote = computed(() => {
  if (isBusy.value) return "Running the rules…";
  if (wasCancelled.value) return "The run was cancelled.";
  if (props.errorCount) return `Mend ${countOf(props.errorCount, "error")} in the rules, then run.`;
  return `Press Run (${formatKeys(KEYS)}) to see the outputs, which rules fired, and why the others did not.`;
});

function start(): Promise<void> {
  emit("run");
  return run.start();
}

/** What is asked about a result that is out of date is answered for that result. */
function debug(launch: Launch): void {
  const { setup, startedAt, report } = outcome.value!;
  const past = changes.value ? { setup, startedAt, sources: report.sources } : undefined;
  debugRuleset(props.item.id, { ...launch, past });
}

const subject = computed((): Subject | undefined => {
  const { item, ruleset } = props;
  if (!outcome.value || !ruleset) return undefined;
  const { text, plugins, setup, startedAt, report } = outcome.value;
  const row = explanation.explained.value?.place?.row;
  const input = { text, plugins, setup, startedAt, pinned: report.sources, row };
  return { item, ruleset, input, debug };
});

/** Runs first, unless the results are up to date. */
async function explain(rule: string): Promise<void> {
  emit("run");
  if (!counts.value) await run.start();
  asked.value = rule;
  await nextTick();
  results.value?.querySelector<HTMLElement>("li [aria-expanded=true]")?.focus();
}
defineExpose({ explain });

watch(tests, (value) => emit("tests", value ?? []));
watch(counts, (value) => emit("fired", value));
watch(run.outcome, async () => {
  await nextTick();
  // The last answer takes its own button away.
  if (document.activeElement === document.body) results.value?.focus({ preventScroll: true });
  // An open explanation stays in view, unless the run has failed. A table's set-up is seldom changed.
  const { report, isOverTable } = outcome.value ?? {};
  const open = report?.fault ? null : results.value?.querySelector("li:has(section)");
  if (isOverTable && !report?.fault && !open) results.value?.scrollIntoView({ block: "start" });
  else (open ?? results.value?.firstElementChild)?.scrollIntoView({ block: "nearest" });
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
      <ToolbarProgress v-if="isBusy" label="Running" :fraction />
    </div>
    <div class="scroll">
      <form v-if="ruleset" class="padded setup" novalidate @submit.prevent="start">
        <RunSetupForm :item="item.id" :ruleset />
        <button type="submit" hidden />
      </form>
      <div ref="results" class="stack padded results" tabindex="-1" :aria-busy="isBusy">
        <template v-if="outcome">
          <UiNotice v-if="changes && !isBusy" tone="warning">
            {{ changes }} since this {{ outcome.report.question ? "question" : "run" }}.
          </UiNotice>
          <Consultation
            v-if="outcome.report.question || outcome.setup.answers.length > 0"
            :question="outcome.report.question"
            :answers="outcome.setup.answers"
            :ruleset
            @answer="run.resume"
            @jump="emit('jump', $event)"
          />
          <RunResults
            v-if="!outcome.report.question"
            :outcome
            :save-facts="run.saveFacts"
            @debug="debug"
            @jump="(line, column) => emit('jump', line, column)"
          >
            <FiredRules
              v-model="asked"
              :rules="outcome.report.rules"
              :cycles="outcome.report.rowCount"
              @jump="emit('jump', $event)"
            >
              <RuleExplanationCard
                :explanation
                :is-over-table="outcome.isOverTable"
                :subject
                @debug="debug"
              />
            </FiredRules>
          </RunResults>
        </template>
        <p v-else class="muted" role="status">{{ idleNote }}</p>
      </div>
    </div>
  </section>
</template>

<style scoped>
.go {
  min-width: 82px;
}
.setup {
  border-bottom: 1px solid var(--border);
}
.results {
  outline: none;
  gap: 16px;
}
</style>
