<script setup lang="ts">
import { History, RotateCcw, Tag } from "@lucide/vue";
import { computed, ref } from "vue";
import type { Item, VersionInfo } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { flushEdits } from "../../../project/autosave";
import { useItems } from "../../../project/items";
import { openDialog } from "../../../ui/dialogs";
import EmptyState from "../../../ui/EmptyState.vue";
import NameDialog from "../../../ui/NameDialog.vue";
import { showToast } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useLatest } from "../../../ui/useLatest";
import { readRulesetText } from "../document";
import VersionDiff from "./VersionDiff.vue";
import VersionLine from "./VersionLine.vue";
import { timeOf, titleOf } from "./versionTime";

/** `text` is the ruleset as it is now. */
const props = defineProps<{
  item: Item;
  text: string;
  restore: (text: string, note: string) => Promise<void>;
}>();

const items = useItems();
// The item is a new object whenever the store changes, as when a version is named or kept.
const { value: versions, error: listError } = useLatest(
  () => props.item,
  ({ id }) => call("items.versions", { item: id }),
);
const present = computed(() => versions.value?.find(({ id }) => id === props.item.version));
const earlier = computed(() => versions.value?.filter(({ id }) => id !== props.item.version) ?? []);

const chosenId = ref<number>();
const chosen = computed(
  () => earlier.value.find(({ id }) => id === chosenId.value) ?? earlier.value.at(0),
);
const otherId = ref(0);
const other = computed(() =>
  earlier.value.find(({ id }) => id === otherId.value && id !== chosen.value?.id),
);

const { value: chosenText, error, busy } = useLatest(() => chosen.value?.id, readRulesetText);
const { value: otherText } = useLatest(() => other.value?.id, readRulesetText);
const after = computed(() => (other.value ? otherText.value : props.text));

/** Without a version, the present one. */
async function name(version?: VersionInfo): Promise<void> {
  async function apply(label: string): Promise<void> {
    await flushEdits();
    await items.refresh();
    await call("items.labelVersion", {
      version: version?.id ?? items.byId(props.item.id)!.version,
      label,
    });
  }
  const label = (version ?? present.value)?.label ?? "";
  const title = version ? `Name the version of ${timeOf(version)}` : "Name the present version";
  await openDialog(NameDialog, {
    title,
    action: "Name",
    name: label,
    apply,
    mayBeEmpty: label !== "",
  });
}

async function restoreChosen(): Promise<void> {
  if (!chosen.value || chosenText.value === undefined) return;
  const time = timeOf(chosen.value);
  await props.restore(chosenText.value, `Restored from ${time}`);
  showToast(`Restored the version of ${time}. The one it replaced is in the history.`);
}
</script>

<template>
  <div class="history">
    <UiNotice v-if="listError" tone="error">{{ listError }}</UiNotice>
    <div v-else-if="present" class="view versions">
      <div class="row present">
        <VersionLine class="grow" :version="present" time="Present version" />
        <UiButton quiet :icon="Tag" label="Name the present version" @click="name()" />
      </div>
      <ul class="scroll" aria-label="Earlier versions">
        <li v-for="version in earlier" :key="version.id">
          <button
            type="button"
            class="version"
            :aria-current="version.id === chosen?.id"
            @click="chosenId = version.id"
          >
            <VersionLine :version :time="timeOf(version)" />
          </button>
        </li>
      </ul>
    </div>
    <EmptyState
      v-if="versions && !chosen"
      :icon="History"
      title="No earlier versions yet"
      class="grow"
    >
      Edits are saved as you type. A version is kept every few minutes, and whenever you run, test,
      export or name one. Come back here to compare them or restore one.
    </EmptyState>
    <template v-else-if="chosen">
      <div class="view grow">
        <div class="toolbar">
          <label class="row">
            Compare with
            <select v-model="otherId">
              <option :value="0">The present text</option>
              <option
                v-for="version in earlier.filter(({ id }) => id !== chosen?.id)"
                :key="version.id"
                :value="version.id"
              >
                {{ titleOf(version, earlier) }}
              </option>
            </select>
          </label>
          <span v-if="chosenText === after" class="hint">They are the same.</span>
          <template v-else
            ><span class="badge bad">Removed since</span
            ><span class="badge good">Added since</span></template
          >
          <span class="grow" />
          <UiButton :icon="Tag" label="Name this version" @click="name(chosen)" />
          <UiButton
            primary
            :icon="RotateCcw"
            :disabled="busy || Boolean(error) || chosenText === text"
            @click="restoreChosen"
            >Restore</UiButton
          >
        </div>
        <div v-if="error" class="padded">
          <UiNotice tone="error">{{ error }}</UiNotice>
        </div>
        <VersionDiff
          v-else-if="chosenText !== undefined && after !== undefined"
          :before="chosenText"
          :after
        />
      </div>
    </template>
  </div>
</template>

<style scoped>
.history {
  display: flex;
}
.versions {
  flex: none;
  width: 200px;
  border-right: 1px solid var(--border);
}
.present {
  padding: 8px 8px 8px 16px;
  border-bottom: 1px solid var(--border);
}
ul {
  padding: 8px;
}
.version {
  width: 100%;
  padding: 6px 8px;
  border-radius: var(--radius);
  text-align: left;
}
.version:hover {
  background: var(--hover);
}
.version[aria-current="true"] {
  background: var(--selected);
}
label {
  white-space: nowrap;
}
select {
  max-width: 140px;
}
</style>
