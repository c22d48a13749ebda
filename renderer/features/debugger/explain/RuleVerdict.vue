<script setup lang="ts">
import type { WhyNot } from "../../../../core/rules/debug/views";
import { REASONS, toneOf, truthOf } from "../words";
import SentenceText from "../../../ui/SentenceText.vue";

// What became of a rule, with each of its tests. The slots can make links of the values and blockers.
defineProps<{ answer: WhyNot }>();
</script>

<template>
  <div class="breaks stack dense">
    <p class="verdict">
      <span
        class="badge"
        :class="REASONS[answer.reason].tone"
        :title="REASONS[answer.reason].meaning"
      >
        {{ REASONS[answer.reason].title }}
      </span>
      {{ " " }}
      <SentenceText :sentence="answer.sentence" />
    </p>
    <ul v-if="answer.conditions.length > 0" aria-label="Tests">
      <li v-for="(test, at) in answer.conditions" :key="at" class="row baseline test">
        <span class="badge number truth" :class="toneOf(test)">{{ truthOf(test) }}</span>
        <span class="row wrap grow baseline parts">
          <code>{{ test.text }}</code>
          <span v-if="test.negated" class="hint">under not, so it should be false</span>
          <span class="row wrap baseline parts">
            <span v-for="read in test.reads" :key="read.name">
              <slot name="read" :read>
                <code class="muted">{{ read.name }} = {{ read.text }}</code>
              </slot>
            </span>
            <slot v-if="test.blocker" name="blocker" :blocker="test.blocker">
              <span class="hint">Blocked by {{ test.blocker.title }}</span>
            </slot>
            <span v-if="test.lacks" class="hint">No {{ test.lacks }} fits</span>
            <span v-if="test.error" class="bad-text">{{ test.error }}</span>
          </span>
        </span>
      </li>
    </ul>
    <p v-if="answer.reason === 'unknown' || answer.advice" class="hint">
      {{ answer.advice ?? REASONS[answer.reason].meaning }}
    </p>
  </div>
</template>

<style scoped>
.verdict > .badge {
  margin-right: 4px;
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
  gap: 0 16px;
}
</style>
