<script setup lang="ts">
import { ref } from "vue";
import { countOf, formatNumber, formatPercent } from "../../../../core/base";
import type { TestFailure, TestReport } from "../../../../core/rules";
import NoticeList from "../../../ui/NoticeList.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import UiStat from "../../../ui/UiStat.vue";
import { describeFailure } from "../words";

const PAGE = 20;

defineProps<{ report: TestReport; canAccept: boolean }>();
const emit = defineEmits<{ debug: [failure: TestFailure]; accept: [failure: TestFailure] }>();
const limit = ref(PAGE);
</script>

<template>
  <UiNotice :tone="report.failed > 0 ? 'error' : 'good'">
    {{ formatNumber(report.passed) }} passed, {{ formatNumber(report.failed) }} failed
  </UiNotice>
  <ul v-if="report.failed > 0" class="stack tight breaks" aria-label="Failures">
    <li v-for="failure in report.failures.slice(0, limit)" :key="failure.row">
      <p class="row">
        <b class="grow truncate medium">{{ failure.name }}</b>
        <button
          v-if="canAccept && !failure.error"
          class="link"
          :aria-label="`Accept the result of ${failure.name}`"
          title="Expect what it gave from now on"
          @click="emit('accept', failure)"
        >
          Accept
        </button>
        <button class="link" :aria-label="`Debug ${failure.name}`" @click="emit('debug', failure)">
          Debug
        </button>
      </p>
      <p class="hint">{{ describeFailure(failure) }}</p>
    </li>
  </ul>
  <p v-if="report.failed > limit">
    <button class="link" @click="limit *= 4">
      Show more of the {{ countOf(report.failed, "failure") }}
    </button>
  </p>
  <NoticeList :notices="report.notices.slice(0, 5)" />
  <div class="fields">
    <UiStat
      label="Rules covered"
      :value="formatPercent(report.coverage.ruleShare)"
      hint="Fired by some case. The counts are in the gutter."
    />
    <UiStat
      label="Conditions covered"
      :value="formatPercent(report.coverage.testShare)"
      hint="Parts seen both true and false. The rest are underlined."
    />
  </div>
</template>

<style scoped>
.fields {
  grid-template-columns: repeat(auto-fit, minmax(120px, 1fr));
}
</style>
