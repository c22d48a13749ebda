<script setup lang="ts">
import type { WhyNot } from "../../../../core/rules";
import { wordingOf } from "../words";
import SentenceText from "../../../ui/SentenceText.vue";
import TestList from "./TestList.vue";

// What became of a rule, with each of its tests. The slots can make links of the values and blockers.
defineProps<{ answer: WhyNot }>();
</script>

<template>
  <div class="breaks stack dense">
    <p class="verdict">
      <span class="badge" :class="wordingOf(answer).tone" :title="wordingOf(answer).meaning">
        {{ wordingOf(answer).title }}
      </span>
      {{ " " }}
      <SentenceText :sentence="answer.sentence" />
    </p>
    <TestList v-if="answer.conditions.length > 0" :tests="answer.conditions" label="Tests">
      <template #read="{ read, fact }"
        ><slot name="read" :read :fact
          ><code class="muted">{{ read.name }} = {{ read.text }}</code></slot
        ></template
      >
      <template #blocker="{ blocker }"
        ><slot name="blocker" :blocker
          ><span class="hint">Blocked by {{ blocker.title }}</span></slot
        ></template
      >
    </TestList>
    <p v-if="answer.reason === 'unknown' || answer.advice" class="hint">
      {{ answer.advice ?? wordingOf(answer).meaning }}
    </p>
  </div>
</template>

<style scoped>
.verdict > .badge {
  margin-right: 4px;
}
</style>
