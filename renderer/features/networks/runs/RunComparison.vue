<script lang="ts">
import { formatPercent } from "../../../../core/base/numberText";
import type { ClassMetrics } from "../../../../core/learning/evaluation/metrics";
import { figuresOf, formatFigure, usualPositive } from "../../../../core/learning/wording/figures";
import { type Run, runSettings } from "../../../../core/learning/wording/runs";
import type { ListedRun } from "../../../../main/ipc/calls/networks";

export type NamedRun = ListedRun & { name: string };
</script>

<script setup lang="ts">
import { computed } from "vue";
import UiTable from "../../../ui/UiTable.vue";
import ModelCard from "../model/ModelCard.vue";

type RunLine = [title: string, read: (run: Run) => string];

const props = defineProps<{ runs: NamedRun[] }>();

const lines = computed(() => {
  const figures = new Set(
    props.runs.flatMap(({ report }) => (report.metrics ? figuresOf(report.metrics) : [])),
  );
  const results = [...figures].map((figure): RunLine => [
    figure.label,
    ({ report }) => formatFigure(figure, report.metrics),
  ]);
  const settings = props.runs.map((run) => new Map(runSettings(run, run.fields)));
  const titles = new Set(settings.flatMap((each) => [...each.keys()]));
  return [
    ...[...results, ...positiveLines()].map(([title, read]) => ({
      title,
      cells: props.runs.map(read),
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
  const classes = classesOf(props.runs[0]);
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
  <ModelCard title="Side by side" :hint="runs.length > 1 ? 'What differs is in bold.' : undefined">
    <div class="sheet" tabindex="0" role="group" aria-label="Figures and settings of the runs">
      <UiTable
        :titles="['', ...runs.map(({ name }) => name)]"
        :numbers="runs.map((_, at) => at + 1)"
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
</template>

<style scoped>
.sheet {
  overflow-x: auto;
}
.differs {
  font-weight: 650;
}
</style>
