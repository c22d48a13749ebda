<script setup lang="ts">
import { computed, reactive, ref } from "vue";
import { countOf } from "../../../../core/base";
import type { Ruleset, TestCase } from "../../../../core/rules";
import { plainCopy } from "../../../ipc/gateway";
import FormDialog from "../../../ui/FormDialog.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { caseOf, draftOf, type Slot, slotsFor, withValue } from "./caseDraft";
import CaseFacts from "./CaseFacts.vue";
import CaseFields from "./CaseFields.vue";

const props = defineProps<{
  title: string;
  testCase: TestCase;
  ruleset: Ruleset;
  /** What it throws is shown, and the dialog stays open. */
  apply: (edited: TestCase) => Promise<void>;
}>();

const { variables, classes, rules, inputs, outputs } = props.ruleset;
const draft = reactive(draftOf(plainCopy(props.testCase), props.ruleset) as object) as ReturnType<
  typeof draftOf
>;

const slotsOf = (declared: number[], used: object): Slot[] =>
  slotsFor(
    declared.map((index) => variables[index]),
    Object.keys(used),
    variables,
  );
const countSlot = (name: string): Slot => ({ name, type: { kind: "integer" } });
// A field stays while it is blank, so these do not follow the draft.
const setSlots = slotsOf(inputs, draft.set);
const stateSlots = slotsOf([], draft.state);
const answerSlots = slotsOf([], draft.answers);
const expectSlots = ref(slotsOf(outputs, draft.expect));
const firedSlots = ref(Object.keys(draft.fired).map(countSlot));
const givenClasses = [
  ...new Set([...classes.map(({ name }) => name), ...Object.keys(draft.facts)]),
];
const hasMore = Boolean(draft.now) || draft.seed !== undefined;

const fieldsOf = (type: string): Slot[] => classes.find(({ name }) => name === type)?.fields ?? [];

/** What else the case could expect. */
const offers = computed(() => {
  const lacks = (slots: Slot[], name: string): boolean => !slots.some((slot) => slot.name === name);
  const labels = rules.flatMap(({ label }) => label ?? []);
  return [
    ...variables
      .filter(
        ({ name, type }) =>
          lacks(expectSlots.value, name) && !["model", "table"].includes(type.kind),
      )
      .map(({ name, type, domain }) => ({
        title: `The value of ${name}`,
        add: () => expectSlots.value.push({ name, type, domain }),
      })),
    ...classes
      .filter(({ name }) => !Object.hasOwn(draft.expectedFacts, name))
      .map(({ name }) => ({
        title: `The ${name} facts`,
        add: () => (draft.expectedFacts = withValue(draft.expectedFacts, name, [])),
      })),
    ...labels
      .filter((label) => lacks(firedSlots.value, label))
      .map((label) => ({
        title: `How often ${label} fires`,
        add: () => firedSlots.value.push(countSlot(label)),
      })),
    ...(draft.printed === undefined
      ? [{ title: "The printed lines", add: () => (draft.printed = "") }]
      : []),
  ];
});

function addOffer({ target }: Event): void {
  const select = target as HTMLSelectElement;
  offers.value[select.selectedIndex - 1]?.add();
  select.selectedIndex = 0;
}

const seed = ref(String(draft.seed ?? ""));

function save(): Promise<void> {
  const typed = seed.value.trim();
  return props.apply(caseOf({ ...draft, seed: typed === "" ? undefined : Number(typed) }));
}
</script>

<template>
  <FormDialog v-slot="{ error }" :title :width="680" action="Save" :apply="save">
    <UiField label="Name" hint="Below, a blank leaves a value out, and null is an unknown value.">
      <input v-model="draft.name" maxlength="200" />
    </UiField>
    <section class="stack tight" aria-label="Given">
      <h3>Given</h3>
      <p v-if="setSlots.length + givenClasses.length === 0" class="muted">
        The rules have no inputs.
      </p>
      <CaseFields v-model="draft.set" :slots="setSlots" blank="Not set" />
      <CaseFacts
        v-for="type in givenClasses"
        :key="type"
        :type
        :fields="fieldsOf(type)"
        blank="Not set"
        :model-value="Object.hasOwn(draft.facts, type) ? draft.facts[type] : []"
        @update:model-value="
          draft.facts = withValue(draft.facts, type, $event.length > 0 ? $event : undefined)
        "
      />
      <p v-if="answerSlots.length > 0" class="hint">Answers to the rules’ questions</p>
      <CaseFields v-model="draft.answers" :slots="answerSlots" blank="Don’t know" />
      <p v-if="stateSlots.length > 0" class="hint">Static variables, as earlier rows left them</p>
      <CaseFields v-model="draft.state" :slots="stateSlots" blank="Initial value" />
      <p v-if="draft.earlier" class="row">
        <span class="hint grow">
          {{ countOf(draft.earlier.length, "earlier row runs", "earlier rows run") }} first, to
          build the state that this one needs.
        </span>
        <UiButton quiet small @click="draft.earlier = undefined">Drop earlier rows</UiButton>
      </p>
      <details :open="hasMore">
        <summary class="hint">Clock and seed</summary>
        <div class="pair">
          <UiField label="Clock"><input v-model="draft.now" placeholder="As under Run" /></UiField>
          <UiField label="Seed"
            ><input v-model="seed" inputmode="numeric" placeholder="As under Run"
          /></UiField>
        </div>
      </details>
    </section>
    <section class="stack tight" aria-label="Expected">
      <h3>Expected</h3>
      <CaseFields v-model="draft.expect" :slots="expectSlots" blank="Any value" />
      <CaseFacts
        v-for="(rows, type) in draft.expectedFacts"
        :key="type"
        :type
        :fields="fieldsOf(type)"
        blank="Any value"
        :model-value="rows"
        @update:model-value="draft.expectedFacts = withValue(draft.expectedFacts, type, $event)"
      >
        <UiButton
          quiet
          small
          :label="`Don’t check ${type} facts`"
          @click="draft.expectedFacts = withValue(draft.expectedFacts, type, undefined)"
          >Don’t check</UiButton
        >
      </CaseFacts>
      <p v-if="firedSlots.length > 0" class="hint">How often each rule fires</p>
      <CaseFields v-model="draft.fired" :slots="firedSlots" blank="Any count" />
      <div v-if="draft.printed !== undefined" class="stack snug">
        <div class="row">
          <span class="grow fine medium">Printed lines</span>
          <UiButton quiet small label="Don’t check printed lines" @click="draft.printed = undefined"
            >Don’t check</UiButton
          >
        </div>
        <textarea
          v-model="draft.printed"
          class="mono"
          rows="2"
          aria-label="Printed lines"
          placeholder="Nothing is printed"
        />
      </div>
      <select v-if="offers.length > 0" class="offers" aria-label="Also expect" @change="addOffer">
        <option>Also expect…</option>
        <option v-for="{ title: offer } in offers" :key="offer">{{ offer }}</option>
      </select>
    </section>
    <UiNotice v-if="error" tone="error" class="error">{{ error }}</UiNotice>
  </FormDialog>
</template>

<style scoped>
section {
  flex: none;
  padding-top: 12px;
  border-top: 1px solid var(--border);
}
details > .pair {
  margin-top: 8px;
}
.offers {
  align-self: flex-start;
  width: 200px;
}
/* It stays in sight above the buttons, however long the case is. */
.error {
  position: sticky;
  bottom: -8px;
  flex: none;
  box-shadow: 0 0 0 12px var(--raised);
}
</style>
