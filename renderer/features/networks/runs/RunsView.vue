<script setup lang="ts">
import { History } from "@lucide/vue";
import { computed, reactive } from "vue";
import { formatPercent } from "../../../../core/base";
import type { ClassMetrics, Run } from "../../../../core/learning";
import {
  figuresOf,
  formatFigure,
  formatTime,
  runSettings,
  usualPositive,
} from "../../../../core/learning";
import type { ListedRun } from "../../../../main/ipc/calls/networks";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { useItems } from "../../../project/items";
import { useLatest } from "../../../ui/useLatest";
import { lossChart } from "../lossChart";
import ModelCard from "../model/ModelCard.vue";
import { useOpenModel } from "../model/openModel";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import EmptyState from "../../../ui/EmptyState.vue";
import FetchError from "../../../ui/FetchError.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiTable from "../../../ui/UiTable.vue";

type NamedRun = ListedRun & { name: string };

const COMPARED_AT_FIRST = 3;

const props = defineProps<{ item: Item }>();

const items = useItems();
const { session, summary } = useOpenModel();
const fetched = useLatest(
  () => items.ofKind("model").map(({ version }) => version),
  () => session.call("networks.runs", {}),
);
const everyRun = fetched.value;

/** This model's runs and those of other models of the same targets, the latest first. */
const runs = computed((): NamedRun[] => {
  const targets = String(summary.value.run?.report.targets);
  const counts = new Map<number, number>();
  const named = (everyRun.value ?? []).map((run) => {
    counts.set(run.item, (counts.get(run.item) ?? 0) + 1);
    const owner = run.item === props.item.id ? "Run" : `${items.byId(run.item)?.name}, run`;
    return { ...run, name: `${owner} ${counts.get(run.item)}` };
  });
  return named
    .filter((run) => run.item === props.item.id || String(run.report.targets) === targets)
    .reverse();
});

const toggled = reactive(new Map<number, boolean>());
const isCompared = (run: NamedRun): boolean =>
  toggled.get(run.version) ?? runs.value.indexOf(run) < COMPARED_AT_FIRST;
const compared = computed(() => runs.value.filter(isCompared));
const isInUse = (run: NamedRun): boolean =>
  run.item === props.item.id && run.endedAt === summary.value.run?.endedAt;

const charted = computed(() => compared.value.filter(({ report }) => report.history.length > 0));
const step = computed(() => {
  const steps = new Set(charted.value.map(({ report }) => report.step ?? "epoch"));
  return steps.size === 1 ? [...steps][0] : "step";
});

const chart = computed(() =>
  lossChart(
    charted.value.map(({ name, report: { history, bestEpoch } }, color) => {
      const isValidated = typeof history[0]?.validationLoss === "number";
      return {
        label: isValidated ? name : `${name} (training)`,
        history,
        loss: isValidated ? "validationLoss" : "trainingLoss",
        color,
        kept: bestEpoch,
      };
    }),
    step.value,
  ),
);

const lossHint = computed(() => {
  const kinds = charted.value.map(({ report: { recipe } }) => recipe.algorithm + recipe.balance);
  const caution =
    " Losses of different algorithms, or with and without balance, may not be comparable.";
  return `Lower is better. Each dot marks the ${step.value} that was kept.${new Set(kinds).size > 1 ? caution : ""}`;
});

function resultOf({ report: { metrics } }: NamedRun): string {
  return metrics
    ? `${figuresOf(metrics)[0].label} ${formatFigure(figuresOf(metrics)[0], metrics)}`
    : "Not judged";
}

type RunLine = [title: string, read: (run: Run) => string];

const lines = computed(() => {
  const figures = new Set(
    compared.value.flatMap(({ report }) => (report.metrics ? figuresOf(report.metrics) : [])),
  );
  const results = [...figures].map((figure): RunLine => [
    figure.label,
    ({ report }) => formatFigure(figure, report.metrics),
  ]);
  const settings = compared.value.map((run) => new Map(runSettings(run, run.fields)));
  const titles = new Set(settings.flatMap((each) => [...each.keys()]));
  return [
    ...[...results, ...positiveLines()].map(([title, read]) => ({
      title,
      cells: compared.value.map(read),
    })),
    ...[...titles].map((title) => ({
      title,
      cells: settings.map((each) => each.get(title) ?? "–"),
    })),
  ].map((line) => ({ ...line, differs: new Set(line.cells).size > 1 }));
});

/** With two classes, runs are mostly told apart by how they do on the rarer. */
function positiveLines(): RunLine[] {
  const classesOf = ({ report: { metrics } }: Run): ClassMetrics["classes"] =>
    metrics && "classes" in metrics ? metrics.classes : [];
  const classes = classesOf(compared.value[0]);
  if (classes.length !== 2) return [];
  const name = classes[usualPositive(classes)].class;
  const read = (measure: "recall" | "precision") => (run: Run) =>
    formatPercent(classesOf(run).find((each) => each.class === name)?.[measure]);
  return [
    [`Recall of ${name}`, read("recall")],
    [`Precision of ${name}`, read("precision")],
  ];
}
</script>

<template>
  <div class="scroll padded stack">
    <FetchError v-if="fetched.error.value" :of="fetched" />
    <EmptyState v-else-if="everyRun && runs.length === 0" :icon="History" title="No runs yet"
      >Press Train again. Each training is kept here, to compare and to go back to.</EmptyState
    >
    <template v-else-if="everyRun">
      <ModelCard
        title="Runs"
        hint="Every training is kept. Tick runs to compare them; rules and exports take the one in use."
      >
        <UiTable :titles="['Run', 'Result', 'Model', 'Ended', '']">
          <tr v-for="run in runs" :key="run.version">
            <td>
              <label class="row"
                ><input
                  type="checkbox"
                  :checked="isCompared(run)"
                  @change="toggled.set(run.version, !isCompared(run))"
                />{{ run.name }}</label
              >
            </td>
            <td>{{ resultOf(run) }}</td>
            <td>{{ run.report.structure }}, {{ run.report.recipe.algorithm }}</td>
            <td>{{ formatTime(run.endedAt) }}</td>
            <td class="number">
              <span v-if="isInUse(run)" class="badge accent">In use</span>
              <UiButton
                v-else-if="run.item === item.id"
                small
                :label="`Use ${run.name}`"
                @click="call('items.selectVersion', { version: run.version })"
                >Use</UiButton
              >
            </td>
          </tr>
        </UiTable>
      </ModelCard>
      <div v-if="compared.length > 0" class="card-grid">
        <ModelCard
          title="Side by side"
          :hint="compared.length > 1 ? 'What differs is in bold.' : undefined"
        >
          <div
            class="sheet"
            tabindex="0"
            role="group"
            aria-label="Figures and settings of the runs"
          >
            <UiTable
              :titles="['', ...compared.map(({ name }) => name)]"
              :numbers="compared.map((_, at) => at + 1)"
            >
              <tr v-for="{ title, cells, differs } in lines" :key="title">
                <th scope="row">{{ title }}</th>
                <td v-for="(cell, at) in cells" :key="at" class="number" :class="{ differs }">
                  {{ cell }}
                </td>
              </tr>
            </UiTable>
          </div>
        </ModelCard>
        <ModelCard v-if="charted.length > 0" title="Validation loss" :hint="lossHint">
          <ChartCanvas class="curves" label="Loss of the compared runs" :config="chart" />
        </ModelCard>
      </div>
    </template>
  </div>
</template>

<style scoped>
.curves {
  height: 320px;
}
.sheet {
  overflow-x: auto;
}
.differs {
  font-weight: 650;
}
.sheet th {
  white-space: nowrap;
}
</style>
