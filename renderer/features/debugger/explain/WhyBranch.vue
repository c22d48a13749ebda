<script setup lang="ts">
import { computed } from "vue";
import { countOf, formatNumber } from "../../../../core/base";
import type { Why } from "../../../../core/rules";
import TreeItem from "../panels/TreeItem.vue";
import { useDebugger } from "../session/context";
import { REASONS } from "../words";
import PredictionEffects from "./PredictionEffects.vue";
import SentenceText from "../../../ui/SentenceText.vue";
import ValueLink from "./ValueLink.vue";

const OPEN_DEPTH = 5;
const MOST_OPEN = 50;
const ORIGINS = {
  input: "an input",
  initial: "its initial value",
  given: "given",
  unset: "nothing set it",
  rule: "by",
};

const props = defineProps<{ why: Why; depth: number }>();
const debug = useDebugger();

const rules = computed(
  () => props.why.degrees ?? (props.why.rule ? [{ rule: props.why.rule, degree: undefined }] : []),
);
const isVariable = computed(() =>
  debug.recorded.value?.overview.variables.includes(props.why.variable),
);

/** An input that the model's effects list already is not listed again. */
const causes = computed(() => {
  const { because, prediction } = props.why;
  return because.filter(
    ({ origin, variable }) =>
      origin !== "input" || !prediction?.inputs.some(({ name }) => name === variable),
  );
});

const isEveryFactListed = computed(() => {
  const { filter, moreFacts, because } = props.why;
  return (
    filter?.passed === filter?.facts &&
    !moreFacts &&
    because.length > 0 &&
    because.every(({ value }) => value !== null)
  );
});

async function expand(step: number): Promise<void> {
  const { variable } = props.why;
  await debug.visit(step);
  debug.ask({ variable });
}
</script>

<template>
  <TreeItem
    :fold-label="why.because.length > 0 ? `Causes of ${why.variable}` : undefined"
    :starts-open="depth === 0 || (depth < OPEN_DEPTH && why.because.length <= MOST_OPEN)"
  >
    <p class="row wrap baseline words">
      <ValueLink :name="why.variable" :text="why.text" :step="why.step" />
      <span v-if="why.origin !== 'rule' || rules.length > 0" class="hint">{{
        ORIGINS[why.origin]
      }}</span>
      <button
        v-for="{ rule, degree } in rules"
        :key="rule"
        class="badge rule"
        :title="`Explain ${rule}`"
        @click="debug.ask({ rule })"
      >
        {{ rule }}{{ degree === undefined ? "" : ` ${formatNumber(degree, 2)}` }}
      </button>
      <button
        v-if="why.truncated && why.origin === 'rule' && isVariable && why.step !== null"
        class="hint link"
        @click="expand(why.step)"
      >
        why?
      </button>
    </p>
    <template #details>
      <PredictionEffects v-if="why.prediction" :prediction="why.prediction" />
      <div v-if="why.filter && !isEveryFactListed" class="stack snug hint filter">
        <SentenceText :sentence="why.filter.sentence" />
        <SentenceText v-for="{ fact, sentence } in why.filter.nearest" :key="fact.id" :sentence />
        <span v-if="why.moreFacts"
          >{{ countOf(why.moreFacts, "more fact is", "more facts are") }} not listed.</span
        >
      </div>
      <ul v-if="why.candidates" class="debug-branch" aria-label="Rules that could set it">
        <li
          v-for="({ rule, reason, sentence }, at) in why.candidates"
          :key="at"
          class="row baseline candidate"
        >
          <button
            class="badge rule"
            :class="REASONS[reason].tone"
            :title="`Explain ${rule}`"
            @click="debug.ask({ rule })"
          >
            {{ REASONS[reason].title }}
          </button>
          <SentenceText :sentence />
        </li>
        <li v-if="why.moreCandidates" class="hint baseline candidate">
          and {{ why.moreCandidates }} more
        </li>
      </ul>
    </template>
    <template #children>
      <WhyBranch v-for="(cause, at) in causes" :key="at" :why="cause" :depth="depth + 1" />
    </template>
  </TreeItem>
</template>

<style scoped>
.words {
  gap: 0 6px;
}
.filter {
  padding: 0 0 4px 18px;
}
.candidate {
  padding: 2px 0 2px 6px;
}
.candidate .rule {
  flex: none;
  justify-content: center;
  min-width: 72px;
}
.rule {
  color: var(--text);
  cursor: pointer;
}
</style>
