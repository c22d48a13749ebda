<script setup lang="ts">
import { ListPlus, SlidersHorizontal } from "@lucide/vue";
import { computed, shallowRef, watch } from "vue";
import { ReckonError } from "../../../core/base";
import type { Digest, Ruleset, TestCase } from "../../../core/rules";
import type { Asking, Recorded, Started } from "../../../main/ipc/calls/debug";
import type { RunSetup } from "../../../main/ipc/runSetupSchema";
import type { Item } from "../../../main/store/types";
import { call, plainCopy } from "../../ipc/gateway";
import type { Session } from "../../ipc/work";
import { openDialog } from "../../ui/dialogs";
import { useChanges } from "../../project/changes";
import { keepVersion } from "../../project/history";
import EmptyState from "../../ui/EmptyState.vue";
import UiButton from "../../ui/UiButton.vue";
import UiNotice from "../../ui/UiNotice.vue";
import { provideSubject, type Subject } from "../questions/subject";
import { readRulesetText, useRulesetDocument } from "../rules/document";
import { followNames } from "../rules/followNames";
import Consultation from "../runs/consultation/Consultation.vue";
import { isSameSetup, useRunSetup, valueIn } from "../runs/setup/runSetup";
import { debugRuleset, type Launch, launchSchema } from "./actions";
import SetupDialog from "./controls/SetupDialog.vue";
import DebugView from "./DebugView.vue";
import { Debugger } from "./session/debugger";
import { runInputOf } from "./session/runInput";
import { useDebugNotes, useNotesFor, useStoredTests } from "./session/stored";
import { saveAsCase } from "./testing/saveAsCase";
import { describeFailure } from "./words";

// The debugger on a ruleset of the project: on what Run would run, on one of its test cases, or on
// an earlier run.
const props = defineProps<{ item: Item; launch?: unknown }>();

const { id } = props.item;
const { text, error } = useRulesetDocument(id);
const { state: setup } = useRunSetup(id);
const tests = useStoredTests(id);
/** The text of an earlier run, if the rules have changed since. It cannot be edited. */
const pastText = shallowRef<string>();
const debug = new Debugger(useNotesFor(id, () => pastText.value !== undefined));
const { moment, recorded, difference } = debug;

const wanted = computed(() => launchSchema.safeParse(props.launch).data ?? {});
const question = shallowRef<Asking["question"]>();
const started = shallowRef<Started & { setup: RunSetup; input: Subject["input"] }>();
const declared = shallowRef<Ruleset>();
/** Whose text was looked up: after that, the rules may be edited and run on the same rows. */
let opened: Launch | undefined;

const note = computed(() => {
  const { testCase, example } = wanted.value;
  if (!started.value || difference.value) return undefined;
  if (wanted.value.backtest) return wanted.value.backtest.note;
  if (example) return `These inputs were found for you: ${example.title}.`;
  const { failure, setup } = started.value;
  if (testCase !== undefined && started.value.overview.source !== text.value)
    return `The rules have changed since the case ${testCase} was run. Restart to test it again.`;
  if (failure) return `The case ${failure.name} failed: ${describeFailure(failure)}`;
  if (testCase !== undefined) return `The case ${testCase} passes.`;
  const answers = setup.mode === "once" ? setup.answers : [];
  const given = answers.map(([name, answer]) => `${name}: ${answer ?? "don’t know"}`).join(", ");
  return given ? `With the answers ${given}. Choose Inputs to be asked again.` : undefined;
});
const changes = useChanges(
  () => started.value?.sources,
  () => {
    const { table, testCase, example, past } = wanted.value;
    const form = wanted.value.backtest ? undefined : started.value?.setup;
    // The launch, not the form, says what to run over.
    const now = form && table ? { ...setup.value, mode: form.mode, table } : { ...setup.value };
    // A result table records only the inputs that no column filled.
    if (past && form?.mode === "table")
      now.inputs = now.inputs.filter(([name]) => valueIn(form.inputs, name) !== undefined);
    return [
      pastText.value !== undefined && "the rules",
      form && testCase === undefined && !example && !isSameSetup(form, now) && "the inputs",
    ];
  },
);

/** The solver is asked about the rules and inputs alone, so not about a run that was interfered with. */
provideSubject(
  computed((): Subject | undefined => {
    const overview = recorded.value?.overview;
    if (!started.value || !declared.value || overview?.changes.length !== 0) return undefined;
    const { input, sources } = started.value;
    const isOfTable = input.setup.mode === "table" && !input.cases && !input.example;
    const row = isOfTable ? (debug.explainedAt.value?.position.row ?? 0) : input.row;
    const pinned = overview.source === input.text ? sources : input.pinned;
    return {
      item: props.item,
      ruleset: declared.value,
      input: { ...input, text: overview.source, pinned, row },
      debug: (launch) => debugRuleset(id, { ...wanted.value, backtest: undefined, ...launch }),
    };
  }),
);

function onReviewed(digest: Digest): void {
  declared.value = digest.ruleset;
  if (pastText.value === undefined) void followNames(id, digest);
}

async function record(session: Session): Promise<Recorded | undefined> {
  const { row, table, testCase, example, past } = wanted.value;
  question.value = started.value = undefined;
  await Promise.all([useDebugNotes(id).loaded, tests.loaded, keepVersion(id, "run")]);
  if (opened !== wanted.value) await showTextOf(wanted.value);
  const input = {
    ...(await runInputOf(id, pastText.value ?? text.value ?? "", table)),
    ...(past && { setup: past.setup, startedAt: past.startedAt, pinned: past.sources }),
  };
  const cases = testCase === undefined ? undefined : table ? { table } : tests.state.value.cases;
  const place = Array.isArray(cases) ? placeOfCase(cases, testCase!, row) : row;
  const wish = { ...input, row: place, cases, example: example?.inputs };
  const asked: typeof wish = plainCopy(wish);
  const answer = await session.call(
    "debug.start",
    { ...asked, outOfFold: wanted.value.backtest?.outOfFold },
    { title: `Recording ${props.item.name}` },
  );
  if ("overview" in answer) started.value = { ...answer, setup: asked.setup, input: asked };
  else question.value = answer.question;
  return started.value;
}

async function showTextOf(launch: Launch): Promise<void> {
  const rules = launch.past?.sources.find(({ role }) => role === "rules");
  const then = rules && (await readRulesetText(rules.version));
  pastText.value = then === text.value ? undefined : then;
  opened = launch;
}

/** The same question of today's project. A row's number holds only if its table is as it was. */
async function leavePast(): Promise<void> {
  const { row, topic, example, past } = wanted.value;
  const sources = past!.sources.filter(({ role }) => role === "rows");
  const rows = (await call("items.describeSources", { sources })).at(0);
  const table = rows?.status === "deleted" ? undefined : rows?.item.id;
  debugRuleset(id, { table, topic, example, row: rows?.status === "current" ? row : undefined });
}

/** Cases may have been deleted since the tab was opened. */
function placeOfCase(cases: TestCase[], name: string, row = 0): number {
  const place = cases[row]?.name === name ? row : cases.findIndex((each) => each.name === name);
  if (place >= 0) return place;
  throw new ReckonError(`The case ${name} is gone.`, {
    hint: "Choose Inputs to debug another run.",
  });
}

function start(): Promise<void> {
  const { row, topic, testCase, example } = wanted.value;
  return debug.open(record, { topic, row: testCase === undefined && !example ? row : undefined });
}
watch([() => props.launch, () => text.value !== undefined], ([, isRead]) => isRead && start(), {
  immediate: true,
});

function answer(answers: [string, string | null][]): Promise<void> {
  const { past } = wanted.value;
  if (past) past.setup.answers = answers;
  else setup.value.answers = answers;
  return start();
}

async function changeInputs(ruleset: Ruleset | undefined): Promise<void> {
  if (!(await openDialog(SetupDialog, { item: id, ruleset }))) return;
  setup.value.answers = [];
  debugRuleset(id);
}

function save(): Promise<void> {
  const isRow = (recorded.value?.overview.rows ?? 0) > 1;
  return saveAsCase(
    id,
    debug.session,
    isRow ? `Row ${moment.value?.position.row ?? 0}` : undefined,
  );
}
</script>

<template>
  <EmptyState v-if="error" title="The ruleset cannot be read">{{ error }}</EmptyState>
  <DebugView
    v-else-if="text !== undefined"
    :key="String(pastText === undefined)"
    :model-value="pastText ?? text"
    :debug
    :note
    :readonly="pastText !== undefined"
    @update:model-value="pastText === undefined && (text = $event)"
    @reviewed="onReviewed"
    @restart="start"
  >
    <template v-if="changes && started" #notice>
      <UiNotice tone="warning">
        <template v-if="wanted.past">This is the run as it was. {{ changes }} since.</template>
        <template v-else>{{ changes }} since this was recorded.</template>
        <template #actions>
          <UiButton v-if="wanted.past" small @click="leavePast">Debug as it is now</UiButton>
          <UiButton v-else small @click="start">Record again</UiButton>
        </template>
      </UiNotice>
    </template>
    <template #tools="{ ruleset }">
      <UiButton quiet :icon="SlidersHorizontal" :disabled="!ruleset" @click="changeInputs(ruleset)"
        >Inputs…</UiButton
      >
      <UiButton quiet :icon="ListPlus" :disabled="!moment" @click="save">Save as case…</UiButton>
    </template>
    <template v-if="question" #waiting="{ ruleset, showLine }">
      <div class="scroll padded">
        <Consultation
          :question
          :answers="(wanted.past?.setup ?? setup).answers"
          :ruleset
          @answer="answer"
          @jump="showLine?.($event)"
        />
      </div>
    </template>
  </DebugView>
</template>
