<script setup lang="ts" generic="Options extends object">
import { describeNotice, type Notice, type Remedy } from "../../core/base";
import DriftChart from "./DriftChart.vue";
import UiButton from "./UiButton.vue";
import UiNotice from "./UiNotice.vue";

// A remedy is a button where `actionFor` gives what it does, and a sentence elsewhere.
const { actionFor, tone = "warning" } = defineProps<{
  notices: readonly Notice<Options>[];
  actionFor?: (options: Options) => (() => unknown) | undefined;
  tone?: "info" | "warning" | "error";
}>();

function actionOf({ options }: Remedy<Options>): (() => unknown) | undefined {
  return options && actionFor?.(options);
}

function textOf(notice: Notice<Options>): string {
  const remedies = notice.remedies.filter((each) => !actionOf(each));
  return describeNotice({ ...notice, remedies }).replace(/^line(?= \d)/, "Line");
}
</script>

<template>
  <UiNotice v-for="(notice, at) in notices" :key="at" :tone>
    <div class="row wrap baseline parts">
      <div class="words">
        {{ textOf(notice) }}
        <DriftChart v-if="notice.drift" :drift="notice.drift" />
      </div>
      <div v-if="notice.remedies.some(actionOf)" class="row wrap remedies">
        <UiButton
          v-for="remedy in notice.remedies.filter(actionOf)"
          :key="remedy.text"
          small
          @click="actionOf(remedy)?.()"
        >
          {{ remedy.text.replace(/\.$/, "") }}
        </UiButton>
      </div>
    </div>
  </UiNotice>
</template>

<style scoped>
/* The buttons stand beside the words where there is room, and below them elsewhere. */
.parts {
  gap: 9px 12px;
}
.words {
  flex: 1 1 360px;
  min-width: 0;
}
.remedies {
  margin: -3px 0;
}
</style>
