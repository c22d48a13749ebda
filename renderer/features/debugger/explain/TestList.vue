<script setup lang="ts">
import type { NamedValue, TestView, WhyNot } from "../../../../core/rules";
import SentenceText from "../../../ui/SentenceText.vue";
import { toneOf, truthOf } from "../words";

type Fact = WhyNot["facts"][number];

// Tests with their values. Under one that fails are the facts that its aggregate or `exists` dropped.
// The slots can make links: `fact` is the dropped fact that a value was read for.
defineProps<{ tests: TestView[]; label: string; fact?: Fact }>();
defineSlots<{
  read(props: { read: NamedValue; fact?: Fact }): unknown;
  blocker(props: { blocker: NonNullable<TestView["blocker"]> }): unknown;
}>();
</script>

<template>
  <ul :aria-label="label">
    <li v-for="(test, at) in tests" :key="at" class="test">
      <div class="row baseline">
        <span class="badge number truth" :class="toneOf(test)">{{ truthOf(test) }}</span>
        <span class="row wrap grow baseline parts">
          <code>{{ test.text }}</code>
          <span v-if="test.negated" class="hint">under not, so it should be false</span>
          <span class="row wrap baseline parts">
            <span v-for="read in test.reads" :key="read.name"
              ><slot name="read" :read :fact
            /></span>
            <slot v-if="test.blocker" name="blocker" :blocker="test.blocker" />
            <span v-if="test.lacks && !test.filters" class="hint">No {{ test.lacks }} fits</span>
            <span v-if="test.slip" class="badge warning">differs only in {{ test.slip }}</span>
            <span v-if="test.error" class="bad-text">{{ test.error }}</span>
          </span>
        </span>
      </div>
      <div v-for="(filter, place) in test.filters" :key="place" class="stack snug inside">
        <p class="hint"><SentenceText :sentence="filter.sentence" /></p>
        <div v-for="dropped in filter.nearest" :key="dropped.fact.id">
          <p class="fine medium">{{ dropped.fact.title }} is dropped</p>
          <TestList
            :tests="dropped.conditions"
            :label="`Tests of ${dropped.fact.title}`"
            :fact="dropped.fact"
          >
            <template #read="given"><slot name="read" v-bind="given" /></template>
          </TestList>
        </div>
      </div>
    </li>
  </ul>
</template>

<style scoped>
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
.inside {
  margin: 6px 0 0 6px;
  padding-left: 10px;
  border-left: 2px solid var(--border);
}
.inside .test {
  padding: 2px 0;
  border-top: 0;
}
</style>
