<script setup lang="ts">
import { ref } from "vue";
import { type Recipe, type TableKey, tablesOf, withTables } from "../../../core/data";
import type { SavedSteps } from "../../../main/ipc/calls/steps";
import type { Item } from "../../../main/store/types";
import { useSession } from "../../ipc/work";
import FormDialog from "../../ui/FormDialog.vue";
import ProgressBar from "../../ui/ProgressBar.vue";
import UiField from "../../ui/UiField.vue";
import UiNotice from "../../ui/UiNotice.vue";
import { mayRemake } from "./actions";
import OtherTable from "./forms/OtherTable.vue";
import { tableName } from "./words";

// Puts another table in the place of one that a recipe reads: for a new table, or for this one.
const props = defineProps<{ table: Item; recipe: Recipe; isNew: boolean }>();

const session = useSession();
const read = tablesOf(props.recipe);
const replaced = ref(read[0]);
const chosen = ref<TableKey>(0);

async function apply(): Promise<SavedSteps | undefined> {
  const { table, isNew } = props;
  const recipe = withTables(props.recipe, (each) =>
    each === replaced.value ? chosen.value : each,
  );
  const name = `${tableName(chosen.value).slice(0, 180)} prepared`;
  if (isNew) return session.call("steps.create", { recipe, name, like: table.version });
  if (!(await mayRemake(table))) return undefined;
  return session.call("steps.change", {
    recipe,
    version: table.version,
    note: "Use another table",
  });
}
</script>

<template>
  <FormDialog
    v-slot="{ error, isBusy }"
    :title="isNew ? 'Apply these steps to another table' : `Make ${table.name} from another table`"
    :action="isNew ? 'Make the table' : 'Apply'"
    :disabled="!chosen"
    :apply
  >
    <OtherTable
      v-model="chosen"
      label="Table"
      hint="Columns are matched by name. The result's formulas, names and roles are applied too."
    />
    <UiField label="In place of">
      <select v-model="replaced">
        <option v-for="each in read" :key="each" :value="each">{{ tableName(each) }}</option>
      </select>
    </UiField>
    <ProgressBar v-if="isBusy" label="Making the table" />
    <UiNotice v-else-if="error" tone="error">{{ error }}</UiNotice>
  </FormDialog>
</template>
