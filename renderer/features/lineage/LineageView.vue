<script setup lang="ts">
import { File, GitFork, History, RefreshCw } from "@lucide/vue";
import { computed, ref, useTemplateRef } from "vue";
import { countOf } from "../../../core/base";
import { call } from "../../ipc/gateway";
import { flushEdits } from "../../project/autosave";
import { useItems } from "../../project/items";
import { runCommand, useCommands } from "../../shell/commands";
import { pages } from "../../shell/features";
import { useOwnTab, useTabs } from "../../shell/tabs";
import EmptyState from "../../ui/EmptyState.vue";
import FetchError from "../../ui/FetchError.vue";
import { type GraphLayout, layOut } from "../../ui/graphLayout";
import NodeCanvas from "../../ui/NodeCanvas.vue";
import UiButton from "../../ui/UiButton.vue";
import { useLatest } from "../../ui/useLatest";
import { refreshTable } from "../steps/actions";
import { graphOf, lineOf, narrowed, stalePart } from "./graph";

const SIZE = { width: 200, height: 48 };
const SPACING = {
  nodesep: 14,
  edgesep: 10,
  ranksep: 48,
  marginx: 20,
  marginy: 20,
  align: "UL",
} as const;
const ARROW = "m-6,-4 l6,4 l-6,4";

const items = useItems();
const tabs = useTabs();
const { isActive } = useOwnTab()!;
const search = ref("");
const wantsStale = ref(false);
const field = useTemplateRef("field");

// Forms and run settings hold links too, and change without an event: ask on each showing.
const asked = computed<object | undefined>((before) =>
  isActive.value ? { items: items.all } : before,
);
const fetched = useLatest(
  () => asked.value,
  async () => {
    await flushEdits();
    return graphOf(await call("items.lineage", {}));
  },
);
const whole = fetched.value;
const staleCount = computed(() => whole.value?.nodes.filter(({ stale }) => stale).length ?? 0);
const onlyStale = computed(() => wantsStale.value && staleCount.value > 0);
const graph = computed(() => {
  const all = whole.value ?? { nodes: [], links: [] };
  return narrowed(onlyStale.value ? stalePart(all) : all, search.value);
});
const byName = computed(() => new Map(graph.value.nodes.map((node) => [`${node.id}`, node])));

const layout = computed<GraphLayout & { key: string }>((before) => {
  const ids = graph.value.nodes.map(({ id }) => id);
  const edges = graph.value.links.map(({ from, to }) => ({ from, to }));
  const key = JSON.stringify([ids, edges]);
  return before?.key === key ? before : { ...layOut(ids, edges, SIZE, SPACING), key };
});

const nodes = computed(() =>
  graph.value.nodes
    .map((node) => ({
      ...layout.value.corners.get(node.id)!,
      name: `${node.id}`,
    }))
    .sort((a, b) => a.x - b.x || a.y - b.y),
);
const links = computed(() =>
  graph.value.links.map(({ from, to, how, isStale }) => {
    const [used, user] = [from, to].map((id) => byName.value.get(`${id}`)!.name);
    return {
      from: `${from}`,
      to: `${to}`,
      label: `${used}: ${user} ${how}`,
      style: isStale ? { stroke: "var(--warning)", strokeDasharray: "5 3" } : undefined,
    };
  }),
);

/** The node under the pointer or in focus, whose line stands out. */
const pointed = ref<string>();
const lit = computed(() =>
  byName.value.has(pointed.value ?? "") ? lineOf(graph.value, [Number(pointed.value)]) : undefined,
);
const isFaded = (...names: string[]): boolean =>
  names.some((name) => lit.value?.has(Number(name)) === false);

function point({ target }: Event): void {
  pointed.value = (target as Element).closest<HTMLElement>("[data-node]")?.dataset.node;
}

function open(name: string | number | undefined): void {
  const node = typeof name === "string" && byName.value.get(name);
  if (node) tabs.openItem(node.item);
}

const status = computed(() => {
  const all = whole.value?.nodes.filter(({ path }) => path === undefined) ?? [];
  const shown = all.filter(({ id }) => byName.value.has(`${id}`)).length;
  const count = `${shown < all.length ? `${shown} of ` : ""}${countOf(all.length, "item")}`;
  return staleCount.value > 0 ? `${count}, ${staleCount.value} out of date` : count;
});

/** Its refresh reaches those that it is made from, and those that are made from it. */
const outdated = computed(
  () => graph.value.nodes.find(({ stale, hasRecipe }) => stale && hasRecipe)?.item,
);

useCommands([
  {
    id: "lineage.find",
    title: "Find in the Lineage",
    menu: "Edit",
    keys: "Mod+F",
    run: () => field.value?.select(),
  },
]);
</script>

<template>
  <div class="view">
    <EmptyState v-if="whole?.nodes.length === 0" :icon="GitFork" title="The project is empty">
      Import a file. What you make from it shows here, from tables through models to rules.
      <template #actions>
        <UiButton primary @click="runCommand('data.import')">Import…</UiButton>
      </template>
    </EmptyState>
    <template v-else>
      <div class="toolbar">
        <input
          ref="field"
          v-model.trim="search"
          type="search"
          placeholder="Find an item"
          aria-label="Find an item"
        />
        <label v-if="staleCount > 0" class="row">
          <input v-model="wantsStale" type="checkbox" /> Only what is out of date
        </label>
        <span class="grow" />
        <p class="hint number" role="status">{{ status }}</p>
        <UiButton v-if="outdated" :icon="RefreshCw" @click="refreshTable(outdated)"
          >Refresh {{ outdated.name }}</UiButton
        >
      </div>
      <FetchError :of="fetched" />
      <NodeCanvas
        v-if="nodes.length > 0"
        :key="`${search} ${onlyStale}`"
        :model-value="undefined"
        label="Lineage"
        fixed
        :nodes
        :links
        :size="SIZE"
        :route="(_, __, link) => `${layout.edges[link]}${ARROW}`"
        :is-link-faded="(link) => isFaded(links[link].from, links[link].to)"
        @update:model-value="open"
        @pointerover="point"
        @pointerleave="pointed = undefined"
        @focusin="point"
        @focusout="pointed = undefined"
      >
        <template #default="{ node: name }">
          <span
            v-for="node in [byName.get(name)].filter((each) => each !== undefined)"
            :key="node.id"
            class="row box"
            :class="{ file: node.path, stale: node.stale, faded: isFaded(name) }"
            :title="node.path ?? [node.name, node.stale].filter(Boolean).join(': ')"
          >
            <component
              :is="node.path ? File : pages.get(node.item.kind)?.icon"
              class="icon"
              :size="16"
              aria-hidden="true"
            />
            <span class="grow">
              <strong class="truncate own-line medium">{{ node.name }}</strong>
              <span v-if="!node.path" class="visually-hidden">
                {{ node.item.kind }}{{ node.stale ? ", out of date:" : "" }}
              </span>
              <span class="truncate own-line hint">
                {{ node.stale ?? (node.path ? "File" : node.item.caption) }}
              </span>
            </span>
            <History v-if="node.stale" class="icon" :size="13" aria-hidden="true" />
          </span>
        </template>
      </NodeCanvas>
      <EmptyState v-else-if="whole" :icon="GitFork" title="No item's name contains that">
        Try a shorter part.
      </EmptyState>
      <p class="hint legend">
        Each arrow leads from an item to one that uses it. Choose one to open it.
      </p>
    </template>
  </div>
</template>

<style scoped>
.box {
  height: 100%;
  padding: 0 10px;
  border: 1px solid var(--border-strong);
  border-radius: 8px;
  background: var(--raised);
  text-align: left;
  cursor: pointer;
}
.box:hover {
  border-color: var(--accent-text);
}
.box .hint {
  font-size: 11px;
}
.icon {
  flex: none;
  color: var(--accent-text);
}
.file {
  background: var(--surface);
}
.file .icon {
  color: var(--text-muted);
}
.stale {
  border: 1px dashed var(--warning);
  background: var(--warning-soft);
}
.stale :is(.icon, .hint) {
  color: var(--warning);
}
.faded:not(.stale) {
  border-color: var(--border);
  background: var(--surface);
  color: var(--text-muted);
}
.faded:not(.stale) :is(.icon, .hint) {
  color: var(--text-muted);
}
.legend {
  padding: 6px 16px;
}
</style>
