<script setup lang="ts">
import { computed, ref, shallowRef, watch } from "vue";
import { describeNotice } from "../../../../core/base/notices";
import type { Comparison } from "../../../../core/rules/debug/testing/views";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { useItems } from "../../../project/items";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useLatest } from "../../../ui/useLatest";
import { readRulesetText } from "../../rules/document";
import { titleOf } from "../../rules/history/versionTime";
import { useRunSetup } from "../../runs/setup/runSetup";
import TableSelect from "../../runs/setup/TableSelect.vue";
import { debugRuleset } from "../actions";
import { runInputOf } from "../session/runInput";
import { useWork } from "../session/useWork";
import ChangedRows from "./ChangedRows.vue";

const props = defineProps<{ item: Item; text: string }>();
const emit = defineEmits<{ close: [] }>();

const { id } = props.item;
const items = useItems();
const { isBusy, fraction, fault, run, count, cancel } = useWork();

const { value: versions } = useLatest(
  () => id,
  (item) => call("items.versions", { item }),
);
const choices = computed(() => [
  ...(versions.value ?? [])
    .filter((version) => version.id !== items.byId(id)?.version)
    .map((version) => ({
      version: version.id,
      title: titleOf(version),
    })),
  ...items
    .ofKind("ruleset")
    .filter((other) => other.id !== id)
    .map(({ version, name }) => ({ version, title: `The ruleset ${name}` })),
]);

const before = ref<number>();
const table = ref(useRunSetup(id).state.value.table);
const comparison = shallowRef<Comparison>();
watch(versions, () => (before.value = choices.value.at(0)?.version));
watch([before, table], () => (cancel(), (comparison.value = undefined)));

async function compare(): Promise<void> {
  const version = before.value;
  const rows = table.value;
  if (version === undefined || rows === null) return;
  comparison.value = await run(async (session) => {
    const input = {
      ...(await runInputOf(id, props.text, rows)),
      before: await readRulesetText(version),
    };
    return session.call("debug.compare", input, {
      title: `Comparing ${props.item.name}`,
      fraction: count,
    });
  });
}

function debugRow(row: number, variable: string | undefined): void {
  debugRuleset(id, {
    row,
    table: table.value!,
    topic: variable === undefined ? undefined : { variable },
  });
  emit("close");
}
</script>

<template>
  <UiDialog
    title="Compare two versions"
    :width="680"
    :height="560"
    @close="emit('close')"
    @submit="compare"
  >
    <div class="choices">
      <UiField
        label="Compare the present rules with"
        :hint="
          versions && choices.length === 0
            ? 'There is no earlier version or other ruleset yet.'
            : undefined
        "
      >
        <select v-model="before">
          <option v-for="{ version, title } in choices" :key="version" :value="version">
            {{ title }}
          </option>
        </select>
      </UiField>
      <UiField label="Over the table"
        ><TableSelect v-model="table" none="Choose a table"
      /></UiField>
    </div>
    <ProgressBar v-if="isBusy" label="Comparing" :fraction />
    <UiNotice v-else-if="fault" tone="error">{{ describeNotice(fault) }}</UiNotice>
    <ChangedRows v-else-if="comparison" :comparison @debug="debugRow" />
    <p v-else class="muted">
      Both run over every row. You see which rows get other outputs, and through which rules.
    </p>
    <template #actions>
      <UiButton @click="isBusy ? cancel() : emit('close')">{{
        isBusy ? "Cancel" : "Close"
      }}</UiButton>
      <UiButton primary submit :disabled="isBusy || before === undefined || table === null"
        >Compare</UiButton
      >
    </template>
  </UiDialog>
</template>

<style scoped>
.choices {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 16px;
}
</style>
