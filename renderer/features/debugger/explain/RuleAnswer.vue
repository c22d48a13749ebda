<script setup lang="ts">
import type { NamedValue, Subject, WhyNot } from "../../../../core/rules";
import RuleQuestions from "../../questions/RuleQuestions.vue";
import { useSubject } from "../../questions/subject";
import { useDebugger } from "../session/context";
import RuleVerdict from "./RuleVerdict.vue";
import ValueLink from "./ValueLink.vue";

const props = defineProps<{ answer: WhyNot }>();
const debug = useDebugger();
const subject = useSubject();

/** `dropped` is the fact that a filter was testing. */
function subjectOf(
  { name, fact }: NamedValue,
  dropped?: WhyNot["facts"][number],
): Subject | undefined {
  if (fact) return { fact: fact.id };
  const [head, field, deeper] = name.split(".");
  const holder = [dropped, ...props.answer.facts].find((each) => each?.name === head);
  if (holder) return deeper === undefined ? { fact: holder.id, field } : undefined;
  return debug.recorded.value?.overview.variables.includes(name) ? { variable: name } : undefined;
}

/** A value is explained as it was when the rule was judged. */
async function askThen(subject: Subject | undefined): Promise<void> {
  await debug.visit(props.answer.step);
  debug.ask(subject);
}
</script>

<template>
  <RuleVerdict :answer>
    <template #read="{ read, fact }">
      <ValueLink
        :name="read.name"
        :text="read.text"
        :step="read.step"
        :class="{ muted: read.step === null }"
      />
      <button
        v-if="subjectOf(read, fact)"
        class="hint why"
        :aria-label="`Why is ${read.name} ${read.text}?`"
        @click="askThen(subjectOf(read, fact))"
      >
        why?
      </button>
    </template>
    <template #blocker="{ blocker }">
      <button class="link" title="Why is this fact here?" @click="askThen({ fact: blocker.id })">
        Blocked by {{ blocker.title }}
      </button>
      <button v-if="blocker.rule" class="link" @click="debug.ask({ rule: blocker.rule })">
        asserted by {{ blocker.rule }}
      </button>
      <button v-if="blocker.changedBy" class="link" @click="debug.ask({ rule: blocker.changedBy })">
        changed by {{ blocker.changedBy }}
      </button>
    </template>
  </RuleVerdict>
  <p class="row wrap fine links">
    <button
      v-if="answer.step !== debug.moment.value?.position.step"
      class="link"
      @click="debug.visit(answer.step)"
    >
      Go to step {{ answer.step }}, where it was judged
    </button>
    <button
      v-if="answer.by && !answer.conditions.some(({ blocker }) => blocker?.rule === answer.by)"
      class="link"
      @click="debug.ask({ rule: answer.by })"
    >
      Explain {{ answer.by }}
    </button>
  </p>
  <RuleQuestions v-if="subject" :key="answer.rule" :subject :answer />
</template>

<style scoped>
.why {
  margin-left: 6px;
  cursor: pointer;
}
.why:hover {
  text-decoration: underline;
}
.links {
  gap: 4px 16px;
}
</style>
