<script setup lang="ts">
import type { Subject, WhyNot } from "../../../../core/rules/debug/views/explanations";
import type { NamedValue } from "../../../../core/rules/debug/views/state";
import { useDebugger } from "../session/context";
import { REASONS, toneOf, truthOf } from "../words";
import SentenceText from "./SentenceText.vue";
import ValueLink from "./ValueLink.vue";

const props = defineProps<{ answer: WhyNot }>();
const debug = useDebugger();

function subjectOf({ name, fact }: NamedValue): Subject | undefined {
  if (fact) return { fact: fact.id };
  const [head, field, deeper] = name.split(".");
  const holder = props.answer.facts.find((each) => each.name === head);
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
  <div class="row verdict">
    <span class="badge" :class="REASONS[answer.reason].tone">{{
      REASONS[answer.reason].title
    }}</span>
    <SentenceText :sentence="answer.sentence" />
  </div>
  <ul v-if="answer.conditions.length > 0" aria-label="Tests">
    <li v-for="(test, at) in answer.conditions" :key="at" class="row test">
      <span class="badge number truth" :class="toneOf(test)">{{ truthOf(test) }}</span>
      <span class="row wrap grow parts">
        <code>{{ test.text }}</code>
        <span v-if="test.negated" class="hint">under not, so it should be false</span>
        <span class="row wrap parts values">
          <span v-for="read in test.reads" :key="read.name">
            <ValueLink :name="read.name" :text="read.text" :step="read.step" />
            <button
              v-if="subjectOf(read)"
              class="hint why"
              :aria-label="`Why is ${read.name} ${read.text}?`"
              @click="askThen(subjectOf(read))"
            >
              why?
            </button>
          </span>
          <button
            v-if="test.blocker"
            class="link"
            title="Why is this fact here?"
            @click="askThen({ fact: test.blocker.id })"
          >
            Blocked by {{ test.blocker.title }}
          </button>
          <span v-if="test.lacks" class="hint">No {{ test.lacks }} fits</span>
          <span v-if="test.error" class="debug-error">{{ test.error }}</span>
        </span>
      </span>
    </li>
  </ul>
  <p class="row wrap links">
    <button
      v-if="answer.step !== debug.moment.value?.position.step"
      class="link"
      @click="debug.visit(answer.step)"
    >
      Go to step {{ answer.step }}, where it was judged
    </button>
    <button v-if="answer.by" class="link" @click="debug.ask({ rule: answer.by })">
      Explain {{ answer.by }}
    </button>
  </p>
</template>

<style scoped>
.verdict,
.test,
.parts {
  align-items: baseline;
}
.test {
  padding: 4px 0;
  border-top: 1px solid var(--border);
}
.truth {
  flex: none;
  width: 60px;
  padding-inline: 0;
  text-align: center;
}
.parts {
  gap: 0 12px;
}
.values {
  margin-left: auto;
}
.why {
  margin-left: 6px;
  cursor: pointer;
}
.why:hover {
  text-decoration: underline;
}
.links {
  gap: 4px 16px;
  font-size: var(--text-small);
}
</style>
