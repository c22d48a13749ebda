<script setup lang="ts">
import { Ellipsis, RefreshCw, ScrollText, Upload, Waypoints } from "@lucide/vue";
import { computed, provide, ref, watch } from "vue";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { useSession } from "../../../ipc/work";
import { useVersionHistory } from "../../../project/history";
import { useItems } from "../../../project/items";
import { type Command, useCommands } from "../../../shell/commands";
import { useOwnTab } from "../../../shell/tabs";
import { useHistory } from "../../../shell/undo";
import { openDialog } from "../../../ui/dialogs";
import EmptyState from "../../../ui/EmptyState.vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiMenu from "../../../ui/UiMenu.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useLatest } from "../../../ui/useLatest";
import ViewSwitch from "../../../ui/ViewSwitch.vue";
import { turnIntoRules } from "../../debugger/actions";
import { newRuleset } from "../../rules/actions";
import { runAsSpikes } from "../../spiking/actions";
import NetworkView from "../diagram/NetworkView.vue";
import { exportModel, saveReport } from "../export/modelFiles";
import InputsView from "../inputs/InputsView.vue";
import ScoreDialog from "../predict/ScoreDialog.vue";
import WhatIfView from "../predict/WhatIfView.vue";
import ReportView from "../report/ReportView.vue";
import RunsView from "../runs/RunsView.vue";
import { trainAgain } from "../training/openTraining";
import EditedNotice from "./EditedNotice.vue";
import { OPEN_MODEL } from "./openModel";

const VIEWS = [
  { value: "report", title: "Report" },
  { value: "inputs", title: "Inputs" },
  { value: "network", title: "Network" },
  { value: "predict", title: "Predict" },
  { value: "runs", title: "Runs" },
] as const;

const props = defineProps<{ item: Item }>();

const session = useSession();
const view = ref<(typeof VIEWS)[number]["value"]>("report");
const {
  value: opened,
  error,
  retry,
} = useLatest(
  () => props.item.version,
  async (version) => ({
    version,
    summary: await session.call("networks.open", { model: version }),
  }),
);
/** An edit in this tab keeps its views. After a training elsewhere, the earlier run must not show. */
const isReplaced = ref(false);
const tab = useOwnTab();
watch(
  () => props.item.version,
  () => (isReplaced.value = tab?.isActive.value === false),
);
watch(opened, () => (isReplaced.value = false));
const run = computed(() => opened.value?.summary.run);
const isNetwork = computed(() => opened.value?.summary.shape !== undefined);
provide(OPEN_MODEL, {
  session,
  version: computed(() => opened.value!.version),
  summary: computed(() => opened.value!.summary),
});

// A training is no edit: the Runs view chooses among those.
useHistory(
  useVersionHistory(
    () => props.item,
    (version) => call("items.selectVersion", { version }).then(useItems().refresh),
    ({ note }) => note !== "Training",
  ),
);

const retrain = (continues: boolean): unknown =>
  opened.value && trainAgain(props.item, opened.value.summary, { continues });
/** Until then it is not known what the model was trained on. */
const isOpen = (): boolean => opened.value !== undefined;
async function score(): Promise<void> {
  const summary =
    opened.value?.summary ?? (await session.call("networks.open", { model: props.item.version }));
  await openDialog(ScoreDialog, { model: props.item, summary });
}
/** For any other kind of model, the Network view says how to get one. */
const ifNetwork = (act: () => unknown) => (): unknown =>
  isNetwork.value ? act() : (view.value = "network");
const trainNetwork = (): Promise<void> =>
  trainAgain(props.item, opened.value!.summary, { continues: false, asNetwork: true });
const useInRules = (): Promise<void> =>
  newRuleset(useItems().byId(run.value?.data.item), props.item);
const more: Command[] = [
  { id: "networks.score", title: "Score a Table…", menu: "Run", run: score },
  {
    id: "spiking.runModel",
    title: "Run as Spikes",
    menu: "Run",
    enabled: isOpen,
    run: ifNetwork(() => runAsSpikes(props.item)),
  },
  {
    id: "networks.continue",
    title: "Go On Training…",
    menu: "Run",
    enabled: isOpen,
    run: ifNetwork(() => retrain(true)),
  },
  {
    id: "debug.extract",
    title: "Turn into Rules…",
    menu: "Run",
    enabled: isOpen,
    run: () => turnIntoRules(props.item, run.value?.data.item),
  },
  {
    id: "networks.report",
    title: "Report as a Web Page…",
    menu: "File",
    run: () => saveReport(props.item),
  },
];
useCommands([
  ...more,
  {
    id: "networks.useInRules",
    title: "Use in Rules…",
    menu: "Run",
    enabled: isOpen,
    run: useInRules,
  },
  {
    id: "networks.again",
    title: "Train Again…",
    menu: "Run",
    enabled: isOpen,
    run: () => retrain(false),
  },
  {
    id: "networks.export",
    title: "Export Model…",
    menu: "File",
    keys: "Mod+E",
    run: () => exportModel(props.item),
  },
]);
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <ViewSwitch v-model="view" class="grow" label="Views of the model" :options="VIEWS" />
      <UiButton :icon="RefreshCw" @click="retrain(false)">Train again</UiButton>
      <UiButton :icon="ScrollText" @click="useInRules">Use in rules</UiButton>
      <UiButton :icon="Upload" @click="exportModel(item)">Export</UiButton>
      <UiMenu :entries="more"
        ><UiButton quiet :icon="Ellipsis" label="More for this model"
      /></UiMenu>
    </div>
    <div v-if="error" class="padded">
      <UiNotice tone="error"
        >{{ error
        }}<template #actions
          ><UiButton small @click="retry">Try again</UiButton></template
        ></UiNotice
      >
    </div>
    <ProgressBar v-else-if="!opened || isReplaced" label="Opening the model" />
    <template v-else>
      <EditedNotice :item="item" />
      <!-- Another run may have other columns and layers, so its views start afresh. -->
      <KeepAlive :key="run?.endedAt">
        <ReportView
          v-if="view === 'report'"
          @retrain="retrain(false)"
          @predict="view = 'predict'"
        />
        <InputsView v-else-if="view === 'inputs'" />
        <NetworkView v-else-if="view === 'network' && isNetwork" />
        <EmptyState v-else-if="view === 'network'" :icon="Waypoints" title="This needs a network">
          Neurons, spikes and Go On Training work on a model that is one network, which this one is
          not. You can train a network on the same columns, as a second model.
          <template #actions>
            <UiButton primary @click="trainNetwork">Train a network…</UiButton>
          </template>
        </EmptyState>
        <WhatIfView v-else-if="view === 'predict'" @score="score" />
        <RunsView v-else :item="item" />
      </KeepAlive>
    </template>
  </div>
</template>
