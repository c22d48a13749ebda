<script setup lang="ts">
import { ref, watch } from "vue";
import { countOf } from "../../../../core/base";
import { type Grid, matchColumns } from "../../../../core/rules";
import { useSession } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import FormDialog from "../../../ui/FormDialog.vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useTableInfo } from "../../data/tableInfo";
import { TYPE_WORDS } from "./words";

const props = defineProps<{ grid: Grid; text: string }>();

const tables = useItems().ofKind("table");
const version = ref(tables.at(0)?.version);
const { value: info } = useTableInfo(() => version.value);
const columns = ref<(string | null)[]>([]);
const labelColumn = ref<string>();
/** A new table's blank row would take every case from the rows below it. */
const replace = ref(
  props.grid.rows.every(({ cells }) => cells.every(({ text }) => text === "" || text === "-")),
);
const session = useSession();

watch(info, (table) => {
  const names = table?.columns.map(({ name }) => name) ?? [];
  columns.value = matchColumns(props.grid.columns, names);
  labelColumn.value = undefined;
});

function apply(): Promise<string> {
  return session.call("rulesets.fill", {
    text: props.text,
    grid: props.grid.name,
    table: version.value!,
    columns: columns.value,
    labelColumn: labelColumn.value,
    replace: replace.value,
  });
}
</script>

<template>
  <FormDialog
    v-slot="{ error, isBusy }"
    :title="`Fill ${grid.name} from data`"
    :width="520"
    :action="info ? `Make ${countOf(info.rowCount, 'rule')}` : 'Make rules'"
    :disabled="!info || columns.every((column) => column === null)"
    :apply
  >
    <UiNotice v-if="tables.length === 0"
      >The project has no tables yet. Import a file with one row for each rule, then come
      back.</UiNotice
    >
    <template v-else>
      <UiField
        label="Table"
        hint="Each row becomes a rule. The values are copied: the rules do not follow the table."
      >
        <select v-model="version">
          <option v-for="table in tables" :key="table.id" :value="table.version">
            {{ table.name }}
          </option>
        </select>
      </UiField>
      <div v-if="info" class="fields">
        <UiField
          v-for="({ name, type }, index) in grid.columns"
          :key="index"
          :label="type ? `${name} (${TYPE_WORDS.get(type) ?? type})` : name"
        >
          <select v-model="columns[index]">
            <option :value="null">Leave blank</option>
            <option v-for="column in info.columns" :key="column.name" :value="column.name">
              {{ column.name }}
            </option>
          </select>
        </UiField>
        <UiField label="Labels">
          <select v-model="labelColumn">
            <option :value="undefined">Number them</option>
            <option v-for="column in info.columns" :key="column.name" :value="column.name">
              {{ column.name }}
            </option>
          </select>
        </UiField>
      </div>
      <label v-if="grid.rows.length > 0" class="row">
        <input v-model="replace" type="checkbox" />
        Replace the {{ countOf(grid.rows.length, "present rule") }}
      </label>
      <ProgressBar v-if="isBusy" label="Making the rules" />
      <UiNotice v-else-if="error" tone="error">{{ error }}</UiNotice>
    </template>
  </FormDialog>
</template>
