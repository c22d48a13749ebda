<script setup lang="ts">
import { Ellipsis, FlaskConical, Sparkles, Square } from "@lucide/vue";
import { computed, onBeforeUnmount, shallowRef, watch } from "vue";
import { ReckonError } from "../../../../core/base";
import type { Coverage, Ruleset, TestFailure, TestReport } from "../../../../core/rules";
import { defaultSetup, type RunSetup } from "../../../../main/ipc/runSetupSchema";
import type { Item, Source } from "../../../../main/store/types";
import { plainCopy } from "../../../ipc/gateway";
import { useChanges, useRulesChanged } from "../../../project/changes";
import { keepVersion } from "../../../project/history";
import { useItems } from "../../../project/items";
import { useCommands, usePaletteEntries } from "../../../shell/commands";
import { openDialog } from "../../../ui/dialogs";
import ToolbarProgress from "../../../ui/ToolbarProgress.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiMenu from "../../../ui/UiMenu.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { openBacktest } from "../../backtest/actions";
import { testableIn } from "../../questions/conditions";
import GenerationResult from "../../questions/GenerationResult.vue";
import GuaranteeDialog from "../../questions/GuaranteeDialog.vue";
import GuaranteeList from "../../questions/GuaranteeList.vue";
import QuestionState from "../../questions/QuestionState.vue";
import { useGeneration } from "../../questions/useGeneration";
import type { Guarantees } from "../../questions/useGuarantees";
import FaultNotice from "../../runs/results/FaultNotice.vue";
import { isSameSetup, useRunSetup } from "../../runs/setup/runSetup";
import TableSelect from "../../runs/setup/TableSelect.vue";
import { debugRuleset } from "../actions";
import { runInputOf } from "../session/runInput";
import { useStoredTests } from "../session/stored";
import { Work } from "../session/work";
import { exportCases, importCases } from "./caseFiles";
import { saveAsCase } from "./saveAsCase";
import SavedCases from "./SavedCases.vue";
import TestResults from "./TestResults.vue";
import { useCaseEdits } from "./useCaseEdits";

const props = defineProps<{
  item: Item;
  text: string;
  ruleset?: Ruleset;
  errorCount?: number;
  guarantees: Guarantees;
}>();
const emit = defineEmits<{
  jump: [line: number, column?: number];
  change: [text: string, title: string];
  coverage: [coverage: Coverage | undefined];
}>();

const { id } = props.item;
const items = useItems();
const { state: tests } = useStoredTests(id);
const edits = useCaseEdits(id, () => props);
const { isBusy, fraction, fault, run, count, cancel } = new Work();

const generation = useGeneration(
  () => props.item,
  () => props.text,
);
const { answer: generated, isBusy: isGenerating } = generation.question;

const table = computed(() => items.byId(tests.value.table ?? undefined)?.id);
const hasCases = computed(() => table.value !== undefined || tests.value.cases.length > 0);
const outcome = shallowRef<{
  text: string;
  setup: RunSetup;
  report: TestReport & { sources: Source[] };
}>();
const { state: setup } = useRunSetup(id);
/** Of the run form, saved cases take only the clock, the seed and the limit. */
const formOf = (all: RunSetup): RunSetup => ({
  ...defaultSetup(),
  now: all.now,
  seed: all.seed,
  maxSteps: all.maxSteps,
  ...(table.value && { inputs: all.inputs, facts: all.facts }),
});
const rulesChanged = useRulesChanged(
  () => outcome.value?.report.sources,
  () => outcome.value?.text,
  () => props.text,
);
const changes = useChanges(
  () => outcome.value?.report.sources,
  () => [
    rulesChanged.value && "the rules",
    outcome.value && !isSameSetup(formOf(outcome.value.setup), formOf(setup.value)) && "the inputs",
  ],
);

watch([table, () => [...tests.value.cases]], () => (outcome.value = undefined));
watch(
  () => (changes.value ? undefined : outcome.value?.report.coverage),
  (coverage) => emit("coverage", coverage),
);
onBeforeUnmount(() => emit("coverage", undefined));

async function runTests(): Promise<void> {
  await keepVersion(id, "tested");
  const { text, item } = props;
  const cases = table.value === undefined ? tests.value.cases : { table: table.value };
  const ran = plainCopy(setup.value);
  const report = await run(async (session) =>
    session.call(
      "debug.test",
      { ...(await runInputOf(id, text)), cases },
      { title: `Testing ${item.name}`, fraction: count },
    ),
  );
  outcome.value = report && { text, setup: ran, report };
}

function debugFailure(failure: TestFailure): void {
  const { row, name, differences } = failure;
  const variable = differences.find((each) =>
    props.ruleset?.variables.some(({ name }) => name === each.name),
  )?.name;
  debugRuleset(id, {
    row,
    table: table.value,
    testCase: name,
    topic: variable === undefined ? undefined : { variable },
  });
}

function accept(failure: TestFailure): Promise<void> {
  edits.accept(failure);
  return runTests();
}

const saveRun = (): Promise<void> =>
  run(async (session) => {
    const started = await session.call("debug.start", await runInputOf(id, props.text), {
      title: "Running the rules",
    });
    if ("question" in started)
      throw new ReckonError("The run has a question.", { hint: "Answer it under Run first." });
    if (started.overview.error) throw ReckonError.from(started.overview.error);
    if (started.overview.rows > 1)
      throw new ReckonError("Run is set to go over a table.", {
        hint: "Press Debug, go to a row, and choose Save as case.",
      });
    await saveAsCase(id, session);
  });

const canGuarantee = computed(
  () => props.errorCount === 0 && !!props.ruleset && testableIn(props.ruleset).length > 0,
);

async function addGuarantee(): Promise<void> {
  const { ruleset, text } = props;
  const changed = await openDialog<string>(GuaranteeDialog, { ruleset, text });
  if (changed !== undefined) emit("change", changed, "Add a guarantee");
}

const chooseCases = (): Promise<void> => run((session) => importCases(id, session));

const compare = (): void => openBacktest(id);
const more = computed(() => [
  { title: "New Case…", enabled: () => !!props.ruleset, run: edits.create },
  { title: "Save the Present Run as a Case…", run: saveRun },
  { title: "Import Cases…", run: chooseCases },
  {
    title: "Export Cases…",
    enabled: () => tests.value.cases.length > 0,
    run: () => exportCases(props.item),
  },
]);
usePaletteEntries(
  () => "Tests",
  () => more.value,
);

useCommands([
  {
    id: "debug.test",
    title: "Run Tests",
    menu: "Run",
    keys: "Mod+Shift+Enter",
    enabled: () => hasCases.value && !isBusy.value,
    run: runTests,
  },
  {
    id: "questions.generate",
    title: "Generate Cases",
    menu: "Run",
    enabled: () => !isGenerating.value,
    run: () => generation.start(),
  },
  {
    id: "questions.guarantee",
    title: "Add a Guarantee…",
    menu: "Run",
    enabled: () => canGuarantee.value,
    run: addGuarantee,
  },
]);
</script>

<template>
  <section class="view" aria-label="Tests">
    <div class="toolbar">
      <TableSelect v-model="tests.table" class="grow" none="Saved cases" aria-label="Cases" />
      <UiMenu :entries="more"
        ><UiButton quiet :icon="Ellipsis" label="More for the cases"
      /></UiMenu>
      <UiButton
        :primary="!isBusy"
        :icon="isBusy ? Square : FlaskConical"
        :disabled="!isBusy && !hasCases"
        class="go"
        @click="isBusy ? $event.detail < 2 && cancel() : runTests()"
      >
        {{ isBusy ? "Cancel" : "Test" }}
      </UiButton>
      <ToolbarProgress v-if="isBusy" label="Testing" :fraction />
    </div>
    <div class="scroll stack padded">
      <FaultNotice v-if="fault" :fault @jump="(line, column) => emit('jump', line, column)" />
      <template v-if="outcome">
        <UiNotice v-if="changes" tone="warning">{{ changes }} since these tests ran.</UiNotice>
        <TestResults
          :report="outcome.report"
          :can-accept="!table && !changes && !isBusy"
          @debug="debugFailure"
          @accept="accept"
        />
      </template>
      <p v-else-if="table" class="muted">
        Each row is a case. Columns named like inputs are set, and columns named like outputs are
        expected.
      </p>
      <GuaranteeList
        class="guarantees"
        :guarantees
        :can-add="canGuarantee"
        :has-errors="!!errorCount"
        @add="addGuarantee"
        @jump="emit('jump', $event)"
      />
      <p v-if="!hasCases" class="muted">
        A case is some inputs with the outputs that they should give. Generate some, save a run that
        is right, or choose a table above that has a case in each row.
      </p>
      <p class="row wrap">
        <UiButton :icon="Sparkles" :disabled="isGenerating" @click="generation.start()"
          >Generate cases</UiButton
        >
        <template v-if="!hasCases">
          <UiButton :disabled="!ruleset" @click="edits.create">New case…</UiButton>
          <UiButton @click="saveRun">Save the present run as a case…</UiButton>
          <UiButton @click="chooseCases">Import cases…</UiButton>
        </template>
      </p>
      <QuestionState
        :question="generation.question"
        label="Generating cases"
        @retry="generation.start()"
      />
      <GenerationResult v-if="generated" :generated @retry="generation.start" />
      <SavedCases v-if="hasCases && !table" :item="id" :edits />
      <p><button class="link" @click="compare">Compare two versions</button></p>
    </div>
  </section>
</template>

<style scoped>
.toolbar {
  flex-wrap: nowrap;
  gap: 4px;
}
.go {
  min-width: 82px;
}
.guarantees {
  padding-bottom: 12px;
  border-bottom: 1px solid var(--border);
}
.scroll > :deep(*) {
  flex: none;
}
</style>
