<script setup lang="ts">
import { Bug, GitCompareArrows, Upload, WandSparkles } from "@lucide/vue";
import {
  computed,
  defineAsyncComponent,
  nextTick,
  ref,
  shallowRef,
  useTemplateRef,
  watch,
} from "vue";
import { type Edit, type Span, switchRule, type TestView } from "../../../../core/rules";
import type { TableFormat } from "../../../../core/usecases";
import type { Item } from "../../../../main/store/types";
import { TYPING } from "../../../project/history";
import { runCommand, useCommands, usePaletteEntries } from "../../../shell/commands";
import UndoButtons from "../../../shell/UndoButtons.vue";
import EmptyState from "../../../ui/EmptyState.vue";
import PanelTabs from "../../../ui/PanelTabs.vue";
import SplitView from "../../../ui/SplitView.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiMenu from "../../../ui/UiMenu.vue";
import ViewSwitch from "../../../ui/ViewSwitch.vue";
import { openBacktest } from "../../backtest/actions";
import { debugRuleset } from "../../debugger/actions";
import { useRulesetDebugging } from "../../debugger/useRulesetDebugging";
import GuaranteeLine from "../../questions/GuaranteeLine.vue";
import { useGuarantees } from "../../questions/useGuarantees";
import { exportRuleset } from "../../runs/export/exportRuleset";
import RunPanel from "../../runs/RunPanel.vue";
import { exportRulesFile } from "../actions";
import { useRulesetDocument } from "../document";
import { changesBetween } from "../editor/basics";
import RuleEditor from "../editor/RuleEditor.vue";
import { chooseAndTakeBack, exportTables } from "../exchange/exchange";
import { followNames } from "../followNames";
import { asStep } from "../editor/undo";
import LinkMenu from "../linked/LinkMenu.vue";
import LinkNotice from "../linked/LinkNotice.vue";
import RuleOutline from "../outline/RuleOutline.vue";
import { saveRulesetReport } from "../saveReport";
import { isMostlyTables } from "./isMostlyTables";
import ProblemList from "./ProblemList.vue";

const DecisionTables = defineAsyncComponent(() => import("../table/DecisionTables.vue"));
const RulesetHistory = defineAsyncComponent(() => import("../history/RulesetHistory.vue"));
const TestsPanel = defineAsyncComponent(() => import("../../debugger/testing/TestsPanel.vue"));
const FuzzyPanel = defineAsyncComponent(() => import("../../fuzzy/FuzzyPanel.vue"));

/** With `line`, the tab opens at that line. */
const props = defineProps<{ item: Item; line?: number }>();

const VIEWS = [
  { value: "text", title: "Rules" },
  { value: "table", title: "Decision table" },
  { value: "history", title: "History" },
] as const;

const document = useRulesetDocument(props.item.id);
const { text, error } = document;
const editor = useTemplateRef<InstanceType<typeof RuleEditor>>("editor");
const reviewer = computed(() => editor.value?.reviewer);
const digest = computed(() => reviewer.value?.digest.value);
watch(digest, (reviewed) => reviewed && followNames(props.item.id, reviewed));
const guarantees = useGuarantees(
  props.item.id,
  () => text.value,
  () => digest.value,
);
const runPanel = useTemplateRef<InstanceType<typeof RunPanel>>("runPanel");
const { extensions, coverage, explainedTests } = useRulesetDebugging(
  props.item.id,
  editor,
  (rule) => runPanel.value?.explain(rule),
);

const shown = ref<(typeof VIEWS)[number]["value"]>("text");
const grids = useTemplateRef<InstanceType<typeof DecisionTables>>("grids");
/** A ruleset whose tables make most of its decisions opens as a grid. */
function chooseView(first: string | undefined): void {
  if (first && isMostlyTables(first)) shown.value = "table";
}
if (text.value === undefined) watch(text, chooseView, { once: true });
else chooseView(text.value);
const side = ref<"run" | "tests" | "outline" | "fuzzy">("run");
const fired = shallowRef<number[]>();
const testsOfRun = shallowRef<TestView[]>([]);
watch(
  [side, testsOfRun],
  () => (explainedTests.value = side.value === "run" ? testsOfRun.value : []),
);
const hasFuzzy = computed(
  () => digest.value?.ruleset.variables.some(({ fuzzy }) => fuzzy) ?? false,
);
const sides = computed(() => [
  { value: "run" as const, title: "Run" },
  { value: "tests" as const, title: "Tests" },
  { value: "outline" as const, title: "Outline" },
  ...(hasFuzzy.value || side.value === "fuzzy"
    ? [{ value: "fuzzy" as const, title: "Fuzzy sets" }]
    : []),
]);

const exchanges = computed(() => {
  const { item } = props;
  const exportAs = (format: TableFormat) => () => exportTables(item, text.value ?? "", format);
  const count = digest.value?.ruleset.blocks.filter(({ table }) => table).length ?? 0;
  if (count === 0) return [];
  return [
    { title: "Tables as an Excel Workbook…", run: exportAs("xlsx") },
    ...(count === 1 ? [{ title: "Table as CSV…", run: exportAs("csv") }] : []),
    { title: "Tables as DMN…", run: exportAs("dmn") },
  ];
});
const takeBack = (): Promise<void> => chooseAndTakeBack(props.item, text.value ?? "");

const exports = computed(() => [
  { title: "Ruleset as Text (.arl)…", run: () => exportRulesFile(props.item, "text") },
  { title: "Ruleset as XML…", run: () => exportRulesFile(props.item, "xml") },
  ...exchanges.value,
  {
    title: "For Python, SQL or JavaScript…",
    run: () => exportRuleset(props.item, text.value ?? ""),
  },
  { title: "Report as a Web Page…", run: () => saveRulesetReport(props.item, text.value ?? "") },
]);

const compare = (): void => openBacktest(props.item.id);
useCommands([{ id: "debug.compare", title: "Compare Versions", menu: "Run", run: compare }]);

usePaletteEntries(
  () => "Export",
  () => exports.value,
);

async function reveal({ from, to }: Span): Promise<void> {
  if (grids.value?.reveal({ from, to })) return;
  shown.value = "text";
  await nextTick();
  editor.value?.reveal(from, to);
}

function showRun(): void {
  side.value = "run";
  if (shown.value === "history") shown.value = "text";
}

const revealReviewed = (span: Span): Promise<void> => reveal(reviewer.value?.map(span) ?? span);
const applyReviewed = (edits: Edit[], title: string): void => reviewer.value?.apply(edits, title);

/** What Undo changes comes into view. */
function showStep(title: string): void {
  if (shown.value === "history" || title === TYPING) shown.value = "text";
}

async function jump(line: number, column?: number): Promise<void> {
  shown.value = "text";
  await nextTick();
  editor.value?.revealLine(line, column);
}
watch([editor, () => props.line], () => props.line !== undefined && jump(props.line));

function replaceText(changed: string, title: string): void {
  const changes = changesBetween(text.value ?? "", changed);
  editor.value?.view.dispatch({ changes }, asStep(title));
}

function setEnabled(start: number, enabled: boolean): void {
  if (reviewer.value) switchAt(reviewer.value.map({ from: start, to: start + 1 }).from, enabled);
}

function switchAt(from: number, enabled: boolean): void {
  if (!editor.value) return;
  const { view } = editor.value;
  view.dispatch(
    { changes: switchRule(view.state.sliceDoc(from, from + 200), from, enabled) },
    asStep(enabled ? "Enable a rule" : "Disable a rule"),
  );
}

async function restore(restored: string, note: string): Promise<void> {
  await document.saveVersion(restored, note);
  shown.value = "text";
}
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <ViewSwitch v-model="shown" label="View of the ruleset" :options="VIEWS" />
      <LinkMenu :item />
      <span class="grow" />
      <UndoButtons />
      <UiButton quiet :icon="Bug" :disabled="!editor" @click="debugRuleset(item.id)"
        >Debug</UiButton
      >
      <UiButton quiet :icon="GitCompareArrows" @click="compare">Compare</UiButton>
      <UiButton quiet :icon="WandSparkles" :disabled="!editor" @click="runCommand('rules.format')"
        >Format</UiButton
      >
      <UiMenu :entries="exports"
        ><UiButton quiet :icon="Upload" :disabled="!editor">Export</UiButton></UiMenu
      >
    </div>
    <LinkNotice :item />
    <RulesetHistory v-if="shown === 'history'" class="fill" :item :text="text ?? ''" :restore />
    <EmptyState v-else-if="error" title="The ruleset cannot be read">{{ error }}</EmptyState>
    <div v-if="text !== undefined" v-show="shown !== 'history'" class="fill">
      <SplitView :second="38">
        <template #first>
          <div class="view">
            <RuleEditor
              ref="editor"
              v-model="text"
              class="fill"
              :label="`Rules of ${item.name}`"
              :extensions
              :hidden="shown !== 'text'"
              @travel="showStep"
            />
            <DecisionTables
              v-if="shown === 'table' && editor && digest"
              ref="grids"
              class="fill"
              :digest
              :text
              :fired
              :tests="explainedTests"
              :exchanges="[...exchanges, { title: 'Take Back a Changed Workbook…', run: takeBack }]"
              :is-fresh="editor.reviewer.isFresh.value"
              @change="replaceText"
              @switch="switchAt"
              @explain="runPanel?.explain($event)"
              @reveal="reveal"
            />
            <GuaranteeLine :guarantees @open="side = 'tests'" />
            <ProblemList
              :digest
              :error="reviewer?.error.value"
              :is-typing="reviewer?.isTyping.value"
              @reveal="revealReviewed"
              @fix="applyReviewed"
              @retry="reviewer?.request()"
            />
          </div>
        </template>
        <template #second>
          <div class="view">
            <PanelTabs v-model="side" label="Side panel" :tabs="sides" />
            <div v-show="side === 'run'" class="fill">
              <RunPanel
                ref="runPanel"
                :item
                :text
                :ruleset="digest?.ruleset"
                :error-count="digest?.errorCount"
                @jump="jump"
                @run="showRun"
                @fired="fired = $event"
                @tests="testsOfRun = $event"
              />
            </div>
            <div v-if="side === 'tests'" class="fill">
              <TestsPanel
                :item
                :text
                :ruleset="digest?.ruleset"
                :error-count="digest?.errorCount"
                :guarantees
                @jump="jump"
                @change="replaceText"
                @coverage="coverage = $event"
              />
            </div>
            <RuleOutline
              v-if="side === 'outline' && digest"
              class="fill"
              :entries="digest.outline"
              :fired
              @reveal="revealReviewed({ from: $event, to: $event })"
              @switch="setEnabled"
            />
            <div v-if="side === 'fuzzy'" class="fill">
              <FuzzyPanel
                :text
                @edit="(changes, title) => editor?.view.dispatch({ changes }, asStep(title))"
                @reveal="reveal"
              />
            </div>
          </div>
        </template>
      </SplitView>
    </div>
  </div>
</template>

<style scoped>
.fill {
  flex: 1;
  height: auto;
  min-height: 0;
}
</style>
