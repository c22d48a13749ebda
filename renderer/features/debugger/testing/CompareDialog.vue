<script setup lang="ts">
import { computed, ref, shallowRef, watch } from "vue";
import { countOf, describeNotice, formatNumber } from "../../../../core/base";
import type { Comparison } from "../../../../core/rules";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { useItems } from "../../../project/items";
import NoticeList from "../../../ui/NoticeList.vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import UiTable from "../../../ui/UiTable.vue";
import { useLatest } from "../../../ui/useLatest";
import { readRulesetText } from "../../rules/document";
import { titleOf } from "../../rules/history/versionTime";
import { useRunSetup } from "../../runs/setup/runSetup";
import TableSelect from "../../runs/setup/TableSelect.vue";
import { debugRuleset } from "../actions";
import { runInputOf } from "../session/runInput";
import { Work } from "../session/work";
import { written } from "../words";

const props = defineProps<{ item: Item; text: string }>();
const emit = defineEmits<{ close: [] }>();

const { id } = props.item;
const items = useItems();
const { isBusy, fraction, fault, run, count, cancel } = new Work();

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

/** `variable` is the first output that changed, unless the row failed. */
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
    <div class="pair">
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
    <template v-else-if="comparison">
      <h3 role="status">
        {{ formatNumber(comparison.changed) }} of {{ countOf(comparison.rows, "row") }} changed
      </h3>
      <NoticeList :notices="comparison.notices.slice(0, 3)" />
      <template v-if="comparison.changed > 0">
        <UiTable
          aria-label="Rules behind the changes"
          :titles="['Decided before by', 'Now by', 'Rows']"
          :numbers="[2]"
        >
          <tr v-for="({ before, after, rows }, at) in comparison.through" :key="at">
            <td>{{ before ?? "no rule" }}</td>
            <td>{{ after ?? "no rule" }}</td>
            <td class="number">{{ formatNumber(rows) }}</td>
          </tr>
        </UiTable>
        <UiTable aria-label="Changed rows" :titles="['Row', 'Output', 'Before', 'Now']">
          <template v-for="{ row, outputs } in comparison.changes" :key="row">
            <tr v-for="({ name, before, after }, at) in outputs" :key="name">
              <td>
                <button
                  v-if="at === 0"
                  type="button"
                  class="link"
                  @click="debugRow(row, name.startsWith('(') ? undefined : name)"
                >
                  Debug row {{ row }}
                </button>
              </td>
              <td>{{ name }}</td>
              <td>
                <code>{{ written(before.value) }}</code>&ensp;<span class="hint">{{
                  before.rule
                }}</span>
              </td>
              <td>
                <code>{{ written(after.value) }}</code>&ensp;<span class="hint">{{
                  after.rule
                }}</span>
              </td>
            </tr>
          </template>
        </UiTable>
        <p v-if="comparison.changed > comparison.changes.length" class="hint">
          These are the first {{ countOf(comparison.changes.length, "row") }} that changed.
        </p>
      </template>
    </template>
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
