<script setup lang="ts">
import { computed, watch } from "vue";
import {
  type ColumnInfo,
  type ColumnPair,
  joinedColumns,
  type JoinStep,
} from "../../../../core/data";
import { useItems } from "../../../project/items";
import UiField from "../../../ui/UiField.vue";
import ColumnSelect from "../../data/columns/ColumnSelect.vue";
import { useTableInfo } from "../../data/tableInfo";
import ColumnsChoice from "./ColumnsChoice.vue";
import EntryList from "./EntryList.vue";
import OtherTable from "./OtherTable.vue";

const props = defineProps<{ columns: ColumnInfo[] }>();
const step = defineModel<JoinStep>({ required: true });

const items = useItems();
const { value: other } = useTableInfo(() => items.byId(Number(step.value.table))?.version);
const theirs = computed(() => other.value?.columns ?? []);
const names = computed(() => theirs.value.map(({ name }) => name));
const brought = computed({
  get: () => joinedColumns(step.value, names.value),
  set: (chosen) => (step.value.columns = chosen),
});
const another = (): ColumnPair => ["", ""];

watch(
  () => step.value.table,
  () => Object.assign(step.value, { on: [another()], columns: undefined }),
);
// The first column that both tables have is the likeliest key.
watch(names, () => {
  if (step.value.on.flat().some(Boolean)) return;
  const partnerOf = ({ name }: ColumnInfo): string | undefined =>
    names.value.find((each) => each.toLowerCase() === name.toLowerCase());
  const shared = props.columns.find(partnerOf);
  if (shared) step.value.on = [[shared.name, partnerOf(shared)!]];
});
</script>

<template>
  <OtherTable v-model="step.table" label="Table to join" />
  <template v-if="other">
    <EntryList v-slot="{ entry }" v-model="step.on" noun="key" :make="another">
      <ColumnSelect v-model="entry[0]" label="Key here" none="Choose a column" :columns />
      <ColumnSelect v-model="entry[1]" label="Key there" none="Choose a column" :columns="theirs" />
    </EntryList>
    <label class="row"
      ><input v-model="step.loosely" type="checkbox" />Ignore case, spaces and type</label
    >
    <UiField label="Keep"
      ><select v-model="step.keep">
        <option value="own">All rows here (left join)</option>
        <option value="matched">Rows with a match (inner join)</option>
        <option value="unmatched">Rows without a match (anti join)</option>
        <option value="both">All rows of both tables (full join)</option>
      </select></UiField
    >
    <ColumnsChoice
      v-if="step.keep !== 'unmatched'"
      v-model="brought"
      label="Columns to bring in"
      :columns="theirs"
    />
  </template>
</template>
