<script lang="ts">
import type { ListedRun } from "../../../../main/ipc/calls/networks";

export type NamedRun = ListedRun & { name: string };
</script>

<script setup lang="ts">
import { computed } from "vue";
import { formatNumber } from "../../../ui/numbers";
import { figuresOf, formatFigure } from "../figures";
import ModelCard from "../model/ModelCard.vue";

type Line = [title: string, read: (run: ListedRun) => string | number];

const SETTINGS: Line[] = [
  ["Data", ({ data }) => `${data.name}, version ${data.version}`],
  [
    "Judged on",
    ({ report, settings, test }) =>
      test?.name ??
      (settings.folds ? `${settings.folds} folds` : `${report.judgedOn}, ${report.recipe.split}`),
  ],
  ["Training rows", ({ report }) => report.trainingRows],
  ["Input columns", ({ report }) => report.inputs.length],
  ["Began from", ({ continued }) => (continued ? "earlier weights" : "random weights")],
  ["Trainer", ({ report }) => report.recipe.algorithm],
  [
    "Hidden layers",
    ({ report }) => `${report.recipe.hidden.join(", ") || "none"} ${report.recipe.activation}`,
  ],
  [
    "Learning rate",
    ({ report }) =>
      [
        ...new Set(
          [report.recipe.rate, ...report.history.map(({ rate }) => rate)].map((rate) =>
            formatNumber(rate),
          ),
        ),
      ]
        .slice(0, 4)
        .join(" → "),
  ],
  ["Momentum", ({ report }) => report.recipe.momentum],
  ["Weight decay", ({ report }) => report.recipe.decay],
  ["Batch", ({ report }) => report.recipe.batch],
  ["Balanced", ({ report }) => (report.recipe.balance ? "yes" : "no")],
  ["Seed", ({ report }) => String(report.recipe.seed)],
  ["Epochs", ({ report }) => report.epochs],
];

const props = defineProps<{ runs: NamedRun[] }>();

const lines = computed(() => {
  const figures = new Set(
    props.runs.flatMap(({ report }) => (report.metrics ? figuresOf(report.metrics) : [])),
  );
  const results = [...figures].map((figure): Line => [
    figure.label,
    ({ report }) => formatFigure(figure, report.metrics),
  ]);
  return [...results, ...SETTINGS].map(([title, read]) => {
    const cells = props.runs
      .map(read)
      .map((value) => (typeof value === "number" ? formatNumber(value) : value));
    return { title, cells, differs: new Set(cells).size > 1 };
  });
});
</script>

<template>
  <ModelCard title="Side by side" :hint="runs.length > 1 ? 'What differs is in bold.' : undefined">
    <div class="sheet" tabindex="0" role="group" aria-label="Figures and settings of the runs">
      <table class="table">
        <thead>
          <tr>
            <td />
            <th v-for="run in runs" :key="run.version" class="number">{{ run.name }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ title, cells, differs } in lines" :key="title">
            <th scope="row">{{ title }}</th>
            <td v-for="(cell, at) in cells" :key="at" class="number" :class="{ differs }">
              {{ cell }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </ModelCard>
</template>

<style scoped>
.sheet {
  overflow-x: auto;
}
.differs {
  font-weight: 650;
}
</style>
