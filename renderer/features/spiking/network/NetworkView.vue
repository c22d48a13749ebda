<script setup lang="ts">
import { Plus, Upload } from "@lucide/vue";
import { computed, ref, watch } from "vue";
import type { NetworkBody } from "../../../../core/spiking";
import { saveFile } from "../../../ipc/files";
import { startJob, useSession } from "../../../ipc/work";
import { type Change, TYPING } from "../../../project/history";
import { type Command, useCommands } from "../../../shell/commands";
import UndoButtons from "../../../shell/UndoButtons.vue";
import EmptyState from "../../../ui/EmptyState.vue";
import LazyInput from "../../../ui/LazyInput.vue";
import SplitView from "../../../ui/SplitView.vue";
import { showToast } from "../../../ui/toasts";
import { typedNumber } from "../../../ui/typedNumber";
import UiButton from "../../../ui/UiButton.vue";
import UiMenu from "../../../ui/UiMenu.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { nothingIfCancelled, useLatest } from "../../../ui/useLatest";
import ViewSwitch from "../../../ui/ViewSwitch.vue";
import { saveSpikes } from "../actions";
import PlaybackPane from "../playback/PlaybackPane.vue";
import { usePlayback } from "../playback/usePlayback";
import SlowWork from "../SlowWork.vue";
import { addNode } from "./edits";
import JsonEditor from "./JsonEditor.vue";
import NetworkCanvas from "./NetworkCanvas.vue";
import NetworkInspector from "./NetworkInspector.vue";
import { placesOf, provideDraft } from "./useDraft";

const VIEWS = [
  { value: "canvas", title: "Canvas" },
  { value: "json", title: "JSON" },
] as const;
const MOST_NODES = 100;
const MOST_SYNAPSES = 500;
/** A node stays lit for this share of the run after it fires. */
const AFTERGLOW = 0.025;

const props = defineProps<{ name: string; body: NetworkBody }>();
const emit = defineEmits<{
  change: [body: NetworkBody, title: string, gesture?: Change["gesture"]];
}>();

const draft = provideDraft(
  () => props.body,
  (...change) => emit("change", ...change),
);
const session = useSession();
const places = computed(() => placesOf(props.body));
const nodeCount = computed(() =>
  draft.network ? draft.network.inputs.size + draft.network.neurons.size : 0,
);
const isDrawable = computed(
  () =>
    !!draft.network &&
    nodeCount.value <= MOST_NODES &&
    draft.network.synapses.length <= MOST_SYNAPSES,
);
const view = ref<(typeof VIEWS)[number]["value"]>(isDrawable.value ? "canvas" : "json");
const watched = ref<string>();
const run = (): { text: string; until: number } => ({
  text: props.body.text,
  until: props.body.until,
});

const {
  value: recording,
  error,
  busy,
  retry,
} = useLatest(
  () => draft.network && { ...run(), watch: watched.value },
  (input) => session.call("spiking.record", input).catch(nothingIfCancelled),
);
const playback = usePlayback(() => recording.value);
const firing = computed(() => {
  if (!recording.value) return new Set<string>();
  const { events, names, until } = recording.value;
  const since = playback.time - AFTERGLOW * until;
  const recent = events.slice(Math.max(0, playback.passed - 2000), playback.passed);
  return new Set(
    recent
      .filter(({ kind, time }) => kind === "spike" && time > since)
      .map(({ node }) => names[node]),
  );
});

watch(
  () => draft.selection,
  (selection) => {
    const name = typeof selection === "number" ? draft.network?.synapses[selection]?.to : selection;
    if (name !== undefined && draft.network?.neurons.has(name)) watched.value = name;
  },
  { flush: "post" },
);

function setUntil(text: string): void {
  const until = typedNumber(text);
  if (until > 0) emit("change", { ...props.body, until }, "Change Run until");
  else showToast("Run until needs a time above 0.");
}

const exports: Command[] = [
  {
    id: "spiking.exportSpikes",
    title: "Export Spikes as CSV…",
    menu: "File",
    run: () =>
      saveSpikes(
        props.name,
        (path) =>
          startJob("spiking.writeSpikes", { ...run(), path }, { title: "Exporting spikes" }).result,
      ),
  },
  {
    id: "spiking.exportJson",
    title: "Export Network as JSON…",
    menu: "File",
    run: () => saveFile("Export the network", `${props.name}.json`, props.body.text),
  },
  {
    id: "spiking.exportBrian",
    title: "Export as Brian 2 Script…",
    menu: "File",
    run: async () =>
      saveFile(
        "Export for Brian 2",
        `${props.name}.py`,
        await session.call("spiking.brianScript", run()),
      ),
  },
];
useCommands(exports);
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <ViewSwitch v-model="view" label="Views of the network" :options="VIEWS" />
      <template v-if="view === 'canvas' && isDrawable">
        <UiButton quiet :icon="Plus" aria-label="Add an input" @click="addNode(draft, 'input')"
          >Input</UiButton
        >
        <UiButton quiet :icon="Plus" aria-label="Add a neuron" @click="addNode(draft, 'neuron')"
          >Neuron</UiButton
        >
      </template>
      <UndoButtons />
      <span class="grow" />
      <label class="row muted"
        >Run until
        <LazyInput class="until" inputmode="decimal" :text="String(body.until)" @commit="setUntil"
      /></label>
      <UiMenu :entries="exports"><UiButton :icon="Upload">Export</UiButton></UiMenu>
    </div>
    <SplitView vertical :second="50" class="grow">
      <template #first>
        <div class="columns">
          <JsonEditor
            v-if="view === 'json'"
            class="grow"
            :model-value="body.text"
            @update:model-value="emit('change', { ...body, text: $event }, TYPING, TYPING)"
          />
          <EmptyState
            v-else-if="!draft.network || !isDrawable"
            class="grow"
            :title="draft.network ? 'Too large to draw' : 'The JSON has a fault'"
          >
            {{
              draft.network
                ? `The canvas shows up to ${MOST_NODES} nodes and ${MOST_SYNAPSES} synapses.`
                : "The canvas comes back once it is mended."
            }}
            <template #actions><UiButton @click="view = 'json'">Edit the JSON</UiButton></template>
          </EmptyState>
          <EmptyState v-else-if="nodeCount === 0" class="grow" title="An empty network">
            Add an input and a neuron, then drag from the input's dot to the neuron.
            <template #actions>
              <UiButton primary :icon="Plus" @click="addNode(draft, 'input')"
                >Start with an input</UiButton
              >
            </template>
          </EmptyState>
          <div v-else class="view grow">
            <NetworkCanvas :network="draft.network" :places="places" :firing="firing" />
            <p class="hint truncate tip">
              Arrows excite, round ends inhibit. Click to edit; drag from a dot to connect.
            </p>
          </div>
          <NetworkInspector v-if="draft.network && nodeCount > 0" :network="draft.network" />
        </div>
      </template>
      <template #second>
        <div v-if="draft.fault || error" class="padded stack">
          <UiNotice tone="error">{{ draft.fault ?? error }}</UiNotice>
          <p class="hint">The network runs again as soon as you change it.</p>
        </div>
        <EmptyState v-else-if="nodeCount === 0" title="Spikes and potentials show here">
          Every edit is simulated at once.
        </EmptyState>
        <SlowWork v-else :busy label="Simulating" @cancel="session.end">
          <PlaybackPane
            v-if="recording"
            :recording="recording"
            :playback="playback"
            @watch="watched = recording.names[$event]"
          />
          <EmptyState v-else-if="!busy" title="The simulation was cancelled">
            A shorter time in Run until ends sooner.
            <template #actions><UiButton @click="retry">Simulate</UiButton></template>
          </EmptyState>
        </SlowWork>
      </template>
    </SplitView>
  </div>
</template>

<style scoped>
.until {
  width: 80px;
}
.tip {
  flex: none;
  padding: 4px 16px 6px;
}
</style>
