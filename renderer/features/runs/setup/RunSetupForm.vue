<script setup lang="ts">
import { computed } from "vue";
import { breakNote, countOf, nearestName } from "../../../../core/base";
import type { Ruleset } from "../../../../core/rules";
import { givenInputs } from "../../../../main/ipc/runSetupSchema";
import { followColumns, renamesOf } from "../../../../main/store/renamesSchema";
import { useItems } from "../../../project/items";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useTableInfo } from "../../data/tableInfo";
import { usePlugins } from "../plugins/plugins";
import InputFields from "./InputFields.vue";
import RunOptionsFields from "./RunOptionsFields.vue";
import { useRunSetup, valueIn, withValue } from "./runSetup";
import TableSelect from "./TableSelect.vue";

// Edits the stored set-up of the ruleset item `item`. Its mode is chosen with ModeSwitch.
const props = defineProps<{ item: number; ruleset: Ruleset }>();

const { state: setup } = useRunSetup(props.item);
const items = useItems();
const plugins = usePlugins();

const isOverTable = computed(() => setup.value.mode === "table");
const { value: table } = useTableInfo(() =>
  isOverTable.value ? items.byId(setup.value.table ?? undefined)?.version : undefined,
);
const inputs = computed(() => props.ruleset.inputs.map((at) => props.ruleset.variables[at]));
const asks = computed(() => props.ruleset.blocks.some(({ engine }) => engine === "Backward"));
const columnNames = computed(() => table.value?.columns.map(({ name }) => name) ?? []);
const withoutColumn = computed(() => {
  const names = inputs.value.map(({ name }) => name);
  const follow = followColumns(names, columnNames.value, renamesOf(table.value));
  return inputs.value.filter(
    ({ name }) => table.value && !columnNames.value.includes(follow(name)),
  );
});

const forEveryRow = computed({
  get: () => givenInputs(setup.value),
  set(typed) {
    const everyRow = typed.map(([name]) => name);
    const others = setup.value.inputs.filter(([name]) => !everyRow.includes(name));
    Object.assign(setup.value, { inputs: [...others, ...typed], everyRow });
  },
});

const tableHint = computed(() => {
  if (table.value) return `${countOf(table.value.rowCount, "row")}. Columns fill inputs by name.`;
  if (items.ofKind("table").length === 0) return "The project has no table yet. Import a file.";
  return "The rules run once for each row, and the outputs go in a new table.";
});

const missingNote = computed(() => {
  const names = withoutColumn.value.map(({ name }) => {
    const nearest = nearestName(name, columnNames.value);
    return nearest === undefined
      ? name
      : `${name} (the table has “${nearest}”${breakNote(nearest)})`;
  });
  return `No column for ${names.join(", ")}. Give a value here, or rename the column or the input.`;
});
</script>

<template>
  <div class="stack">
    <template v-if="isOverTable">
      <UiField label="Table" :hint="tableHint">
        <TableSelect v-model="setup.table" none="Choose a table" />
      </UiField>
      <template v-if="withoutColumn.length > 0">
        <UiNotice>{{ missingNote }}</UiNotice>
        <InputFields v-model="forEveryRow" :variables="withoutColumn" blank="for every row" />
      </template>
      <label class="row wrap fresh">
        <input v-model="setup.fresh" type="checkbox" />
        Start each row afresh
        <span class="hint">If not, facts and static variables carry over.</span>
      </label>
    </template>
    <InputFields
      v-else-if="inputs.length > 0"
      v-model="setup.inputs"
      :variables="inputs"
      :blank="asks ? 'ask me' : undefined"
    />

    <div v-if="ruleset.classes.length > 0" class="fields" role="group" aria-label="Facts">
      <UiField
        v-for="{ name } in ruleset.classes"
        :key="name"
        :label="`${name} facts`"
        hint="Each row becomes a fact."
      >
        <TableSelect
          none="No table"
          shows-trashed
          :model-value="valueIn(setup.facts, name) ?? null"
          @update:model-value="setup.facts = withValue(setup.facts, name, $event)"
        />
      </UiField>
    </div>

    <details>
      <summary>Clock, limits and plug-ins</summary>
      <div class="stack">
        <RunOptionsFields v-model="setup" :columns="table?.columns" />
        <p class="hint">
          {{ plugins.loaded.map(({ name }) => name).join(", ") || "No plug-in is loaded." }}
          <button type="button" class="link" @click="plugins.manage()">Plug-ins…</button>
        </p>
      </div>
    </details>
  </div>
</template>

<style scoped>
.stack :deep(.fields) {
  grid-template-columns: repeat(auto-fit, minmax(130px, 1fr));
}
.fresh {
  row-gap: 0;
}
.fresh .hint {
  width: 100%;
}
</style>
