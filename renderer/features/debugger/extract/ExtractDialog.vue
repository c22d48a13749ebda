<script setup lang="ts">
import { computed, ref, shallowRef, watch } from "vue";
import { describeNotice, formatNumber, formatPercent } from "../../../../core/base";
import type { Extracted } from "../../../../core/usecases";
import type { Item } from "../../../../main/store/types";
import { useItems } from "../../../project/items";
import ProgressBar from "../../../ui/ProgressBar.vue";
import NoticeList from "../../../ui/NoticeList.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import UiStat from "../../../ui/UiStat.vue";
import { createRuleset } from "../../rules/actions";
import TableSelect from "../../runs/setup/TableSelect.vue";
import { Work } from "../session/work";

const props = defineProps<{ model: Item; table?: number }>();
const emit = defineEmits<{ close: [] }>();

const items = useItems();
const { isBusy, fraction, fault, run, count, cancel } = new Work();
const chosen = ref((items.byId(props.table) ?? items.ofKind("table").at(0))?.id ?? null);
const mostRules = ref(12);
const isCountWrong = computed(
  () => !Number.isInteger(mostRules.value) || mostRules.value < 2 || mostRules.value > 200,
);
const made = shallowRef<Extracted>();
watch([chosen, mostRules], () => (cancel(), (made.value = undefined)));

/** From the block on: its declarations would fill the box. */
const preview = computed(() =>
  made.value?.source.replace(/^.*?\n(?= *void )/s, "").replace(/\}\s*$/, ""),
);

const fidelityHint = computed(() => {
  const near = made.value?.tolerances
    ? ` to within ${made.value.tolerances.map((each) => formatNumber(each, 3)).join(", ")}`
    : "";
  return `How often rules and model agree${near}, on rows that the rules were not fitted to.`;
});

async function fit(): Promise<void> {
  const table = items.byId(chosen.value ?? undefined)?.version;
  if (table === undefined || isCountWrong.value) return;
  const input = { model: props.model.version, table, mostRules: mostRules.value };
  const options = {
    title: `Turning ${props.model.name} into rules`,
    fraction: (done: number) => count({ done, total: 1 }),
  };
  made.value = await run((session) => session.call("debug.extract", input, options));
}

/** The new ruleset is set to run over the same table. */
async function keep({ source }: Extracted): Promise<void> {
  emit("close");
  const name = props.model.name.slice(0, 180);
  await createRuleset(`${name} rules`, source, `Made from ${name}`, chosen.value!);
}
</script>

<template>
  <UiDialog
    :title="`Turn ${model.name} into rules`"
    :width="made ? 820 : 560"
    :action="made ? 'Create ruleset' : 'Fit rules'"
    :disabled="isBusy || chosen === null || isCountWrong"
    @close="emit('close')"
    @submit="made ? keep(made) : fit()"
  >
    <p class="muted">
      A few readable rules are fitted to what the model predicts. You can edit, test and debug them.
    </p>
    <div class="pair">
      <UiField label="Rows to learn from"
        ><TableSelect v-model="chosen" none="Choose a table"
      /></UiField>
      <UiField
        label="Most rules"
        :error="isCountWrong ? 'Give a whole number from 2 to 200.' : undefined"
      >
        <input v-model.number="mostRules" type="number" min="2" max="200" />
      </UiField>
    </div>
    <ProgressBar v-if="isBusy" label="Fitting the rules" :fraction />
    <UiNotice v-else-if="fault" tone="error">{{ describeNotice(fault) }}</UiNotice>
    <template v-else-if="made">
      <div class="pair">
        <UiStat label="Fidelity" :value="formatPercent(made.fidelity)" :hint="fidelityHint" />
        <UiStat label="Rules" :value="formatNumber(made.rules)" />
      </div>
      <NoticeList :notices="made.notices" />
      <pre class="card" tabindex="0" role="group" aria-label="The rules">{{ preview }}</pre>
    </template>
  </UiDialog>
</template>

<style scoped>
pre {
  flex: none;
  max-height: 44vh;
  overflow: auto;
  white-space: pre-wrap;
  background: var(--surface);
}
</style>
