<script setup lang="ts">
import { ListPlus, SlidersHorizontal } from "@lucide/vue";
import { computed, shallowRef, watch } from "vue";
import { ReckonError } from "../../../core/base/errors";
import type { TestCase } from "../../../core/rules/debug/testing/views";
import type { Ruleset } from "../../../core/rules/language/checked";
import type { Asking, Recorded } from "../../../main/ipc/calls/debug";
import type { Item } from "../../../main/store/types";
import type { Session } from "../../ipc/work";
import { openDialog } from "../../ui/dialogs";
import EmptyState from "../../ui/EmptyState.vue";
import UiButton from "../../ui/UiButton.vue";
import { useRulesetDocument } from "../rules/document";
import Consultation from "../runs/consultation/Consultation.vue";
import { useRunSetup } from "../runs/setup/runSetup";
import { debugRuleset, launchSchema } from "./actions";
import SetupDialog from "./controls/SetupDialog.vue";
import DebugView from "./DebugView.vue";
import { Debugger } from "./session/debugger";
import { runInputOf } from "./session/runInput";
import { useDebugNotes, useStoredTests } from "./session/stored";
import { saveAsCase } from "./testing/saveAsCase";

// The debugger on a ruleset of the project: on what Run would run, or on one of its test cases.
const props = defineProps<{ item: Item; launch?: unknown }>();

const { id } = props.item;
const { text, error } = useRulesetDocument(id);
const { state: setup } = useRunSetup(id);
const notes = useDebugNotes(id);
const tests = useStoredTests(id);
const debug = new Debugger(notes.state);
const { moment, recorded, difference } = debug;

const wanted = computed(() => launchSchema.safeParse(props.launch).data ?? {});
const question = shallowRef<Asking["question"]>();

async function record(session: Session): Promise<Recorded | undefined> {
  const { row, table, testCase } = wanted.value;
  question.value = undefined;
  await Promise.all([notes.loaded, tests.loaded]);
  const input = await runInputOf(id, text.value ?? "", table);
  const cases = testCase === undefined ? undefined : table ? { table } : tests.state.value.cases;
  const place = Array.isArray(cases) ? placeOfCase(cases, testCase!, row) : row;
  const started = await session.call(
    "debug.start",
    { ...input, row: place, cases },
    { title: `Recording ${props.item.name}` },
  );
  if ("overview" in started) return started;
  question.value = started.question;
  return undefined;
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
  const { row, topic, testCase } = wanted.value;
  return debug.open(record, { topic, row: testCase === undefined ? row : undefined });
}
watch([() => props.launch, () => text.value !== undefined], ([, isRead]) => isRead && start(), {
  immediate: true,
});

function answer(answers: [string, string | null][]): Promise<void> {
  setup.value.answers = answers;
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
    v-model="text"
    :debug
    :note="difference ? undefined : wanted.note"
    @restart="start"
  >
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
          :answers="setup.answers"
          :ruleset
          @answer="answer"
          @jump="showLine?.($event)"
        />
      </div>
    </template>
  </DebugView>
</template>
