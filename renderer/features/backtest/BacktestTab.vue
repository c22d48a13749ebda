<script setup lang="ts">
import { GitCompareArrows, Square } from "@lucide/vue";
import { computed, shallowRef, watch } from "vue";
import type { RowChoice, SheetCell } from "../../../core/usecases";
import type { BacktestView, WindowQuestion } from "../../../main/ipc/calls/backtest";
import type { Item } from "../../../main/store/types";
import { chooseReportFile } from "../../ipc/files";
import { plainCopy } from "../../ipc/gateway";
import { useItems } from "../../project/items";
import { useTabs } from "../../shell/tabs";
import EmptyState from "../../ui/EmptyState.vue";
import NoticeList from "../../ui/NoticeList.vue";
import ProgressBar from "../../ui/ProgressBar.vue";
import { showToast } from "../../ui/toasts";
import ToolbarProgress from "../../ui/ToolbarProgress.vue";
import UiButton from "../../ui/UiButton.vue";
import UiMenu from "../../ui/UiMenu.vue";
import UiNotice from "../../ui/UiNotice.vue";
import { useLatest, useSlow } from "../../ui/useLatest";
import { useTableInfo } from "../data/tableInfo";
import FaultNotice from "../runs/results/FaultNotice.vue";
import { useRunSetup } from "../runs/setup/runSetup";
import TableSelect from "../runs/setup/TableSelect.vue";
import AllRowsCard from "./AllRowsCard.vue";
import { useBaseline } from "./baseline";
import { debugRow } from "./debugRow";
import { useBacktestForm } from "./form";
import QuestionBar from "./QuestionBar.vue";
import RowsPane from "./RowsPane.vue";
import SheetCard from "./SheetCard.vue";
import { useBacktest } from "./useBacktest";

// A ruleset beside an earlier version or another ruleset: over a table, and for all possible rows.
const props = defineProps<{ item: Item }>();

const { id } = props.item;
const items = useItems();
const tabs = useTabs();
const { state: form } = useBacktestForm(id);
const { state: setup } = useRunSetup(id);
const { choices, chosen: baseline } = useBaseline(() => props.item, form);
const { work, stage, compared, changes, compare } = useBacktest(() => props.item);
const { isBusy, fraction, fault, session } = work;

const tableId = computed({
  get: () => form.value.table ?? setup.value.table,
  set: (table) => (form.value.table = table),
});
const table = computed(() => items.byId(tableId.value ?? undefined));
const ranOver = computed(
  () => compared.value?.after.sources.find(({ role }) => role === "rows")?.version,
);
const { value: info, busy: isReading } = useTableInfo(() => ranOver.value);
const columns = computed(() => info.value?.columns.map(({ name }) => name) ?? []);
/** The form then follows the table's new names, which the run does not know. */
const isTableChanged = computed(() => ranOver.value !== table.value?.version);

const nextStep = computed(() => {
  const wanted = [
    !baseline.value && "a version to compare with",
    !table.value && "a table of past cases",
  ].filter(Boolean);
  return wanted.length > 0
    ? `Choose ${wanted.join(" and ")}, then press Compare.`
    : "Press Compare.";
});

async function start(): Promise<void> {
  if (!baseline.value || !table.value) return;
  // What was only a default is now the user's choice, and stays as the history grows.
  const chosen = baseline.value;
  baseline.value = chosen;
  form.value.table = table.value.id;
  await compare(chosen, table.value.id);
}

function forget(): void {
  work.cancel();
  compared.value = fault.value = undefined;
}

const question = shallowRef<WindowQuestion>();
watch(
  [compared, info, isReading, () => JSON.stringify(form.value)],
  () => {
    if (!compared.value || isReading.value) return void (question.value = undefined);
    if (isTableChanged.value && question.value) return;
    const among = (names: string[], name: string): string | undefined =>
      names.includes(name) ? name : undefined;
    const outcome = among(columns.value, form.value.outcome);
    const output = among(compared.value.outputs, form.value.output);
    const wanted = {
      output,
      outcome,
      positive: (outcome && form.value.positive) || undefined,
      by: among(columns.value, form.value.by),
      costs: outcome && output === form.value.costsOf ? plainCopy(form.value.costs) : [],
    };
    if (JSON.stringify(wanted) !== JSON.stringify(question.value)) question.value = wanted;
  },
  { flush: "post" },
);

async function viewOf(asked: WindowQuestion): Promise<BacktestView & { question: WindowQuestion }> {
  return { ...(await session.call("backtest.view", { question: asked })), question: asked };
}
const { value: view, error, busy: isAsking } = useLatest(() => question.value, viewOf);
const isSlow = useSlow(() => isAsking.value, 200);
const opened = shallowRef<SheetCell["opens"]>();
watch(question, () => (opened.value = undefined));
const sheet = shallowRef<HTMLElement>();
/** The rows take room from the sheet, and may cover the count that opened them. */
const keepCountInView = (): void =>
  sheet.value?.querySelector(".opened")?.scrollIntoView({ block: "nearest" });
const remarks = computed(() => {
  const all = view.value?.notices ?? [];
  const isNews = ({ code }: { code: string }): boolean => code === "out-of-fold";
  return { news: all.filter(isNews), warnings: all.filter((each) => !isNews(each)) };
});

async function saveTable(choice: RowChoice = {}, what = "backtest"): Promise<void> {
  const name = `${props.item.name} ${what}`.slice(0, 190);
  const input = { question: view.value!.question, choice, name };
  const saved = await session.call("backtest.saveTable", input, { title: `Saving ${name}` });
  showToast(`Saved the table ${saved.name}`, {
    title: "Open",
    run: () => tabs.openItem(saved, { showsLastColumn: true }),
  });
}

async function saveReport(): Promise<void> {
  const { question } = view.value!;
  const { item, title } = compared.value!.baseline;
  const before = item === id ? `its version of ${title}` : title.replace(/^The/, "the");
  const names = { before, after: props.item.name, data: table.value?.name ?? "a deleted table" };
  const file = await chooseReportFile(`${props.item.name} backtest`);
  if (!file) return;
  await session.call("backtest.saveReport", { question, names, path: file.path });
  showToast(`Saved ${file.name}`);
}

const saving = [
  { title: "Save as Table", run: () => saveTable() },
  { title: "Save Report…", run: saveReport },
];
</script>

<template>
  <div class="view">
    <div class="toolbar main">
      <label class="row choice">
        <span class="hint">Compare with</span>
        <select
          aria-label="Compare with"
          :value="baseline?.key ?? ''"
          @change="
            ((baseline = choices?.find(
              ({ key }) => key === ($event.target as HTMLSelectElement).value,
            )),
            forget())
          "
        >
          <option v-if="!baseline" value="">Choose a version</option>
          <option v-for="{ key, title } in choices" :key="key" :value="key">{{ title }}</option>
        </select>
      </label>
      <label class="row choice">
        <span class="hint">over</span>
        <TableSelect
          v-model="tableId"
          none="Choose a table"
          aria-label="Over the table"
          @change="forget"
        />
      </label>
      <UiButton
        class="go"
        :primary="!isBusy"
        :icon="isBusy ? Square : GitCompareArrows"
        :disabled="!isBusy && !(baseline && table)"
        @click="isBusy ? $event.detail < 2 && work.cancel() : start()"
      >
        {{ isBusy ? "Cancel" : "Compare" }}
      </UiButton>
      <UiMenu :entries="saving"
        ><UiButton class="save" :disabled="!view || !!error">Save…</UiButton></UiMenu
      >
      <ToolbarProgress v-if="isSlow" label="Counting" />
    </div>
    <QuestionBar
      v-if="compared"
      :ruleset="id"
      :view
      :outputs="compared.outputs"
      :columns
      :disabled="isTableChanged"
    />
    <UiNotice v-if="compared && changes" banner tone="warning">
      {{ changes }} since this comparison.
      <template v-if="baseline && table" #actions
        ><UiButton small @click="start">Compare again</UiButton></template
      >
    </UiNotice>

    <div ref="sheet" class="scroll stack padded">
      <EmptyState v-if="isBusy" :title="stage">
        <template #actions><ProgressBar class="progress" label="Comparing" :fraction /></template>
      </EmptyState>
      <FaultNotice v-else-if="fault" :fault />
      <UiNotice v-else-if="compared && error" tone="error">
        {{ error }}
        <template v-if="form.costs.length > 0 || form.positive" #actions>
          <UiButton small @click="Object.assign(form, { costs: [], positive: '' })"
            >Clear the costs and the rate</UiButton
          >
        </template>
      </UiNotice>
      <template v-else-if="compared && view">
        <div>
          <h2 role="status">{{ view.sheet.headline }}</h2>
          <p v-if="view.sheet.others" class="muted">{{ view.sheet.others }}</p>
          <p v-if="!view.question.outcome" class="muted">
            To see how these rows turned out and what the change costs, choose an Outcome above.
          </p>
        </div>
        <div class="row wrap figures">
          <div
            v-for="{ label, text, aside, tone, opens } in view.sheet.figures"
            :key="label"
            role="group"
            :aria-label="label"
          >
            <p class="hint">{{ label }}</p>
            <p class="row baseline number">
              <button
                v-if="opens"
                class="link bold figure"
                :title="opens.title"
                @click="opened = opens"
              >
                {{ text }}
              </button>
              <span v-else class="bold figure" :class="tone">{{ text }}</span>
              <span class="hint">{{ aside }}</span>
            </p>
          </div>
        </div>
        <NoticeList :notices="remarks.warnings.filter(({ code }) => code !== 'drift')" />
        <SheetCard
          v-for="each in view.sheet.tables"
          :key="each.title"
          :table="each"
          :opened="opened?.title"
          @open="opened = $event"
        />
        <NoticeList :notices="remarks.warnings.filter(({ code }) => code === 'drift')" />
        <NoticeList tone="info" :notices="remarks.news" />
      </template>
      <EmptyState
        v-else-if="choices?.length === 0"
        :icon="GitCompareArrows"
        title="Nothing to compare with yet"
      >
        Edit the rules, or add another ruleset. Earlier versions are kept as you work.
      </EmptyState>
      <EmptyState v-else-if="!compared" :icon="GitCompareArrows" title="What will this change do?">
        {{ nextStep }} Both versions decide every row, and you see who moves, what it costs and
        which rules are responsible.
      </EmptyState>
      <AllRowsCard v-if="baseline" v-show="!isBusy" :item :baseline :table="table?.id" />
    </div>
    <RowsPane
      v-if="opened && view && compared"
      :session
      :question="view.question"
      :choice="opened.rows"
      :title="opened.title"
      @close="opened = undefined"
      @shown="keepCountInView"
      @save="saveTable(opened.rows, `backtest, ${opened.title}`)"
      @debug="(side, row) => debugRow(compared!, side, row, view!.output)"
    />
  </div>
</template>

<style scoped>
.main {
  flex-wrap: nowrap;
}
.choice {
  min-width: 0;
  max-width: 400px;
}
.choice + .choice {
  max-width: 260px;
}
.choice .hint {
  white-space: nowrap;
}
.choice select {
  min-width: 0;
}
.go {
  min-width: 104px;
}
.save {
  margin-left: auto;
}
.scroll > :deep(:not(.empty)) {
  flex: none;
}
h2 {
  font-size: 15px;
}
.figures {
  gap: 8px 32px;
}
.figure {
  font-size: 20px;
}
.good {
  color: var(--good);
}
.bad {
  color: var(--bad);
}
.progress {
  width: 240px;
}
</style>
