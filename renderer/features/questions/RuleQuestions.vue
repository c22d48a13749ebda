<script setup lang="ts">
import { computed, ref, useId, useTemplateRef, watch } from "vue";
import type { WhyNot } from "../../../core/rules";
import LazyInput from "../../ui/LazyInput.vue";
import UiButton from "../../ui/UiButton.vue";
import { likelyAims } from "./conditions";
import FindingView from "./FindingView.vue";
import QuestionNotices from "./QuestionNotices.vue";
import QuestionState from "./QuestionState.vue";
import { useFixedInputs } from "./stored";
import type { Subject } from "./subject";
import { useQuestion } from "./useQuestion";

// What would make a rule fire, or give another result. Key it by the rule.
const props = defineProps<{ subject: Subject; answer: WhyNot }>();

const TITLES = { change: "What would it take?", fire: "Make it fire" };
type Kind = keyof typeof TITLES;

const list = useId();
const question = useQuestion("questions.find");
const { answer: finding } = question;
const { state: fixed } = useFixedInputs(props.subject.item.id);
const kind = ref<Kind>();
const aim = ref("");

const hasFired = computed(() => props.answer.reason === "fired");
const kinds = computed((): Kind[] =>
  hasFired.value && kind.value !== "fire" ? ["change"] : ["change", "fire"],
);
const inputs = computed(() => {
  const { inputs, variables } = props.subject.ruleset;
  const { mode, answers } = props.subject.input.setup;
  const answered = mode === "once" ? answers.map(([name]) => name) : [];
  return [...new Set([...inputs.map((index) => variables[index].name), ...answered])];
});
const aims = computed(() => likelyAims(props.subject.ruleset));

/** Why there is nothing to ask yet. */
const lack = computed(() => {
  if (kind.value !== "change") return undefined;
  if (inputs.value.every((name) => fixed.value.includes(name)))
    return "Choose an input that may change.";
  return hasFired.value && aim.value === ""
    ? "This rule fires already. Give an aim to reach instead."
    : undefined;
});

const wanted = computed(() => {
  if (!kind.value || lack.value) return undefined;
  const { input } = props.subject;
  const { rule } = props.answer;
  // A case has facts, which stay. A table's row has nothing but its inputs.
  if (kind.value === "fire") return { ...input, row: input.cases && input.row, goal: { rule } };
  return { ...input, goal: aim.value ? { where: aim.value } : { rule }, fixed: fixed.value };
});

async function ask(seconds?: number): Promise<void> {
  if (!wanted.value) return question.clear();
  await question.ask(
    { ...wanted.value, seconds },
    `Looking for inputs of ${props.subject.item.name}`,
  );
}
watch(
  () => JSON.stringify(wanted.value),
  () => ask(),
);

// What the user asked for comes into view. An answer for another row leaves the view where it is.
const section = useTemplateRef("section");
let isAwaited = false;
watch(
  [kind, aim, question.isBusy],
  ([kindNow, aimNow, isBusy], [kindBefore, aimBefore]) => {
    isAwaited ||= kindNow !== kindBefore || aimNow !== aimBefore;
    if (isAwaited) section.value?.scrollIntoView({ block: "nearest" });
    isAwaited &&= isBusy;
  },
  { flush: "post" },
);

function allow(name: string, mayChange: boolean): void {
  const others = fixed.value.filter((each) => each !== name);
  fixed.value = mayChange ? others : [...others, name];
}

function debug(): void {
  const { goal, row } = wanted.value!;
  const { inputs, outputs } = finding.value!;
  const { rule } = props.answer;
  const title = goal.where ? `they end with ${goal.where}` : `they fire ${rule}`;
  const variable = Object.keys(outputs ?? {}).find((name) => goal.where?.includes(name));
  const topic = variable === undefined ? { rule } : { variable };
  props.subject.debug({ example: { title, inputs: inputs! }, row, topic });
}
</script>

<template>
  <section v-if="inputs.length > 0" ref="section" class="stack tight" aria-label="Other inputs">
    <p class="row wrap choices">
      <UiButton
        v-for="each in kinds"
        :key="each"
        small
        :aria-pressed="kind === each"
        @click="kind = kind === each ? undefined : each"
      >
        {{ TITLES[each] }}
      </UiButton>
    </p>
    <div v-if="kind === 'change'" class="fine settings">
      <span :id="`${list}-inputs`" class="muted">May change</span>
      <div class="row wrap inputs" role="group" :aria-labelledby="`${list}-inputs`">
        <label v-for="name in inputs" :key="name" class="row" :title="name">
          <input
            type="checkbox"
            :checked="!fixed.includes(name)"
            @change="allow(name, ($event.target as HTMLInputElement).checked)"
          />
          <span class="truncate">{{ name }}</span>
        </label>
        <button
          v-if="inputs.length > 4"
          class="link"
          @click="fixed = inputs.some((name) => fixed.includes(name)) ? [] : inputs"
        >
          {{ inputs.some((name) => fixed.includes(name)) ? "All" : "None" }}
        </button>
      </div>
      <label :for="`${list}-aim`" class="muted">Aim</label>
      <LazyInput
        :id="`${list}-aim`"
        maxlength="10000"
        spellcheck="false"
        :list
        :text="aim"
        :placeholder="hasFired ? `Such as ${aims[0] ?? 'price < 100'}` : `${answer.rule} fires`"
        @commit="aim = $event.trim()"
      />
      <datalist :id="list"><option v-for="value in aims" :key="value" :value /></datalist>
    </div>
    <div v-if="kind" class="stack dense" aria-live="polite">
      <p v-if="lack" class="hint">{{ lack }}</p>
      <QuestionState :question label="Searching" @retry="ask()" />
      <template v-if="finding">
        <FindingView :finding />
        <QuestionNotices
          :notices="finding.notices"
          :is-unfinished="!finding.found && !finding.proven"
          @retry="ask"
        />
        <p v-if="finding.found && finding.changes?.length !== 0" class="fine">
          <button class="link" @click="debug">Debug these inputs</button>
        </p>
      </template>
    </div>
  </section>
</template>

<style scoped>
section {
  scroll-margin: 12px;
}
.choices {
  gap: 6px;
}
.settings {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 4px 10px;
  align-items: start;
  max-width: 560px;
}
.settings > .muted {
  line-height: 24px;
}
.settings > label {
  align-self: center;
}
.inputs {
  gap: 0 12px;
  max-height: 98px;
  overflow: auto;
}
.inputs > * {
  gap: 5px;
  min-height: 24px;
}
</style>
