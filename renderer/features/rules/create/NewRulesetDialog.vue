<script setup lang="ts">
import { computed, ref } from "vue";
import { quoteName } from "../../../../core/rules";
import type { Item } from "../../../../main/store/types";
import { useSession } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import FormDialog from "../../../ui/FormDialog.vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useLatest } from "../../../ui/useLatest";
import { createRuleset } from "../actions";
import { STARTERS } from "./starters";

const FROM_TABLE = -1;
const NO_MODEL = -1;

/** The ruleset starts from the columns of the item `table`, or of the table on show, and asks the item `model`. */
const props = defineProps<{ table?: number; model?: number; starter?: string }>();

const items = useItems();
const tables = computed(() => items.ofKind("table"));
const offered = tables.value.find(({ id }) => id === (props.table ?? useTabs().active?.item));
const tableId = ref((offered ?? tables.value.at(0))?.id);
const usual = offered || (props.model && tableId.value) ? FROM_TABLE : 0;
const chosen = ref(
  props.starter ? STARTERS.findIndex(({ title }) => title === props.starter) : usual,
);
const typedName = ref("");
const session = useSession();

const source = computed(() =>
  chosen.value === FROM_TABLE ? items.byId(tableId.value) : undefined,
);
const fittingModels = (table: number): Promise<Item[]> =>
  session.call("rulesets.modelsFor", { table });
const { value: models } = useLatest(() => items.byId(tableId.value)?.version, fittingModels);
const wantedModel = ref(props.model);
/** The newest, unless the user wants none or another that fits. */
function modelAmong(fitting: readonly Item[]): Item | undefined {
  if (wantedModel.value === NO_MODEL) return undefined;
  return fitting.find(({ id }) => id === wantedModel.value) ?? fitting.at(-1);
}
const modelId = computed({
  get: () => modelAmong(models.value ?? [])?.id ?? NO_MODEL,
  set: (id) => ([wantedModel.value, chosen.value] = [id, FROM_TABLE]),
});
const usualName = computed(() =>
  source.value ? `${source.value.name.slice(0, 190)} rules` : STARTERS.at(chosen.value)!.name,
);

/** `penguins rules` is `PenguinsRules` in the text. */
function declaredName(name: string): string {
  return (
    name
      .match(/[\p{L}\p{M}\p{N}]+/gu)
      ?.map((word) => word.replace(/^./u, (first) => first.toUpperCase()))
      .join("") ?? "Rules"
  );
}

async function apply(): Promise<void> {
  const name = typedName.value || usualName.value;
  const model = source.value && modelAmong(await fittingModels(source.value.version));
  const text = source.value
    ? await session.call("rulesets.startFor", {
        name: declaredName(name),
        table: source.value.version,
        model: model && { name: model.name, version: model.version },
      })
    : STARTERS[chosen.value].text.replace(
        /^ruleset \w+/,
        () => `ruleset ${quoteName(declaredName(name))}`,
      );
  await createRuleset(name, text, "Created", source.value?.id);
}
</script>

<template>
  <FormDialog v-slot="{ error, isBusy }" title="New ruleset" :width="600" action="Create" :apply>
    <UiField label="Name">
      <input v-model.trim="typedName" maxlength="200" :placeholder="usualName" />
    </UiField>
    <fieldset>
      <legend>Start from your data</legend>
      <div class="pair starters">
        <label class="choice-card starter">
          <input
            v-model="chosen"
            type="radio"
            name="starter"
            :value="FROM_TABLE"
            :disabled="tables.length === 0"
          />
          <span class="medium">A table's columns</span>
          <span class="hint">
            {{ tables.length > 0 ? "The rules run once for each row" : "Import a table first" }}
          </span>
        </label>
        <div v-if="tables.length > 0" class="stack snug">
          <select v-model="tableId" aria-label="Table" @change="chosen = FROM_TABLE">
            <option v-for="{ id, name } in tables" :key="id" :value="id">{{ name }}</option>
          </select>
          <select v-model="modelId" aria-label="Model" :disabled="!models?.length">
            <option :value="NO_MODEL">
              {{ models?.length === 0 ? "No model fits this table" : "Without a model" }}
            </option>
            <option v-for="{ id, name } in models" :key="id" :value="id">
              With the model {{ name }}
            </option>
          </select>
        </div>
      </div>
    </fieldset>
    <fieldset>
      <legend>Or from a working example</legend>
      <div class="pair starters">
        <label v-for="({ title, use }, index) in STARTERS" :key="title" class="choice-card starter">
          <input v-model="chosen" type="radio" name="starter" :value="index" />
          <span class="medium">{{ title }}</span>
          <span class="hint">{{ use }}</span>
        </label>
      </div>
    </fieldset>
    <ProgressBar v-if="isBusy" label="Making the ruleset" />
    <UiNotice v-else-if="error" tone="error">{{ error }}</UiNotice>
  </FormDialog>
</template>

<style scoped>
legend {
  margin-bottom: 4px;
}
.starters {
  gap: 6px;
  align-items: center;
}
.starter {
  align-self: stretch;
  align-content: center;
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 0 10px;
  align-items: center;
}
.starter input {
  grid-row: span 2;
}
</style>
