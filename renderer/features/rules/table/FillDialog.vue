<script setup lang="ts">
import { ref, watch } from "vue";
import { countOf, nearestName } from "../../../../core/base";
import type { TemplateTable, Edit } from "../../../../core/rules";
import { useSession } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import FormDialog from "../../../ui/FormDialog.vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useTableInfo } from "../../data/tableInfo";
import { sourceOf } from "../editor/service";

const props = defineProps<{ decisions: TemplateTable; text: string }>();

const tables = useItems().ofKind("table");
const version = ref(tables.at(0)?.version);
const { value: info } = useTableInfo(() => version.value);
const columns = ref<(string | null)[]>([]);
const labelColumn = ref<string>();
const replace = ref(false);
const session = useSession();

// By name where one is close, and otherwise by position if the counts agree.
watch(info, (table) => {
  const names = table?.columns.map(({ name }) => name) ?? [];
  const wanted = props.decisions.columns;
  const byName = wanted.map(({ name }) => nearestName(name, names) ?? null);
  columns.value = byName.includes(null) && names.length === wanted.length ? names : byName;
  labelColumn.value = undefined;
});

function apply(): Promise<Edit[]> {
  return session.call("rulesets.fill", {
    ...sourceOf(props.text),
    template: props.decisions.name,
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
    :title="`Fill ${decisions.name} from data`"
    :width="520"
    :action="info ? `Make ${countOf(info.rowCount, 'rule')}` : 'Make rules'"
    :disabled="!info"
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
          v-for="({ name, type }, index) in decisions.columns"
          :key="name"
          :label="`${name} (${type})`"
        >
          <select v-model="columns[index]">
            <option :value="null">Leave unknown</option>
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
      <label v-if="decisions.rows.length > 0" class="row">
        <input v-model="replace" type="checkbox" />
        Replace the {{ countOf(decisions.rows.length, "present rule") }}
      </label>
      <ProgressBar v-if="isBusy" label="Making the rules" />
      <UiNotice v-else-if="error" tone="error">{{ error }}</UiNotice>
    </template>
  </FormDialog>
</template>
