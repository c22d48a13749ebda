<script setup lang="ts">
import { FileDown, Power } from "@lucide/vue";
import { computed, ref, watch } from "vue";
import { saveFile } from "../../../ipc/files";
import { useCommands, usePaletteEntries } from "../../../shell/commands";
import UiButton from "../../../ui/UiButton.vue";
import UiMenu from "../../../ui/UiMenu.vue";
import { useLatest } from "../../../ui/useLatest";
import TabbedPane from "../panels/TabbedPane.vue";
import EnginePicture from "../pictures/EnginePicture.vue";
import ReplayDifference from "../replay/ReplayDifference.vue";
import { useDebugger } from "../session/context";
import RuleAnswer from "./RuleAnswer.vue";
import SuggestedQuestions from "./SuggestedQuestions.vue";
import TopicSelect from "./TopicSelect.vue";
import WhyBranch from "./WhyBranch.vue";

const debug = useDebugger();
const { explainedAt, moment, difference } = debug;

const shown = ref("why");
const tabs = computed(() => [
  { value: "why", title: "Explanation" },
  { value: "picture", title: "Picture" },
  ...(difference.value ? [{ value: "replay", title: "Replay" }] : []),
]);
watch(difference, (made) => (shown.value = made ? "replay" : "why"));

const topic = computed(() => {
  const rule = explainedAt.value?.position.rule;
  return debug.topic.value ?? (rule ? { rule: rule.name } : undefined);
});
const { value: answer, error } = useLatest(
  () => (explainedAt.value && topic.value ? { topic: topic.value } : undefined),
  (wanted) => debug.session.call("debug.explain", wanted),
);
const aboutRule = computed(() =>
  !error.value && answer.value && "sentence" in answer.value ? answer.value : undefined,
);
const askedStep = computed(() => explainedAt.value?.position.step ?? 0);

/** What was asked about may still happen. */
const isEarly = computed(() => {
  const given = debug.topic.value && !error.value ? answer.value : undefined;
  if (!given || explainedAt.value !== moment.value || moment.value?.isRowOver) return false;
  return "reason" in given ? given.reason !== "fired" : given.origin === "unset";
});
const whole = computed(() => ((debug.recorded.value?.overview.rows ?? 0) > 1 ? "row" : "run"));

watch(aboutRule, (rule) => (debug.explainedTests.value = rule?.conditions ?? []));
watch(
  debug.topic,
  (asked) => {
    if (asked) shown.value = "why";
    const rule =
      asked &&
      "rule" in asked &&
      debug.recorded.value?.overview.rules.find(({ name }) => name === asked.rule);
    if (rule) debug.revealed.value = { ...rule.place };
  },
  { immediate: true },
);

async function exportPage(): Promise<void> {
  if (askedStep.value !== moment.value?.position.step) await debug.visit(askedStep.value);
  const page = await debug.session.call("debug.page", { topic: topic.value! });
  await saveFile("Export the explanation", "explanation.html", page);
}

const switches = computed(() => {
  if (!aboutRule.value) return [];
  const { rule, reason } = aboutRule.value;
  const enabled = reason === "disabled";
  const entry = (when: string, step: number): { title: string; run(): unknown } => ({
    title: `${enabled ? "Enable" : "Disable"} ${rule} ${when}`,
    run: () => debug.change({ kind: "rule", rule, enabled, step }),
  });
  return [entry("from the Start", 0), entry("from This Step", moment.value?.position.step ?? 0)];
});
usePaletteEntries(
  () => "What if",
  () => switches.value,
);

useCommands([
  {
    id: "debug.export",
    title: "Export the Explanation…",
    menu: "File",
    enabled: () => answer.value !== undefined,
    run: exportPage,
  },
]);
</script>

<template>
  <TabbedPane v-model="shown" label="Explanations" :tabs>
    <template v-if="shown === 'why'" #tools>
      <span class="grow" />
      <TopicSelect class="topic" />
      <UiMenu :entries="switches"
        ><UiButton
          quiet
          small
          :icon="Power"
          :disabled="!aboutRule"
          label="Switch this rule and replay"
      /></UiMenu>
      <UiButton
        quiet
        small
        :icon="FileDown"
        :disabled="!answer"
        label="Export the explanation as HTML"
        @click="exportPage"
      />
    </template>
    <EnginePicture v-if="shown === 'picture'" />
    <ReplayDifference v-else-if="shown === 'replay' && difference" :difference />
    <div v-else class="stack tight breaks answer">
      <p v-if="isEarly" class="hint">
        This {{ whole }} is not over yet.
        <button class="link" @click="debug.finishRow()">See how it ends</button>
      </p>
      <p v-if="error" class="debug-error">{{ error }}</p>
      <RuleAnswer v-else-if="aboutRule" :answer="aboutRule" />
      <ul v-else-if="answer && 'because' in answer">
        <WhyBranch :key="answer.variable" :why="answer" :depth="0" />
      </ul>
      <SuggestedQuestions v-else-if="!topic" />
      <p v-if="topic && moment && askedStep !== moment.position.step" class="hint">
        This is as of step {{ askedStep }}.
        <button class="link" @click="debug.visit(askedStep)">Go back there</button>
      </p>
    </div>
  </TabbedPane>
</template>

<style scoped>
.topic {
  flex: 0 1 150px;
  width: 90px;
}
.answer {
  padding: 6px 12px;
}
</style>
