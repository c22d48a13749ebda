<script setup lang="ts">
import type { FuzzyPicture, FuzzyVariableView } from "../../../../core/rules/debug/views/pictures";
import { formatNumber } from "../../../ui/numbers";
import PlotFrame from "../../fuzzy/plot/PlotFrame.vue";
import { clampTo, pathThrough, type Scale, seriesToken } from "../../fuzzy/plot/scale";
import { useDebugger } from "../session/context";

const DEGREES = { low: 0, high: 1 };

defineProps<{ picture: FuzzyPicture }>();
const debug = useDebugger();

const pointOf = ({ combined, value }: FuzzyVariableView): number | null =>
  combined ? combined.centroid : value;
const isInGap = ({ combined, sets }: FuzzyVariableView): boolean =>
  !combined && sets.every(({ degree }) => degree === 0);

function line(xs: number[], curve: number[], across: Scale, up: Scale): string {
  const isFlat = (at: number): boolean =>
    curve.slice(Math.max(0, at - 1), at + 2).every((y) => y < 1e-3);
  return pathThrough(xs.map((x, at) => [across.at(x), isFlat(at) ? NaN : up.at(curve[at])]));
}

function area(xs: number[], curve: number[], across: Scale, up: Scale): string {
  const points = [
    [across.low, 0],
    ...xs.map((x, at) => [x, Math.min(1, curve[at])]),
    [across.high, 0],
  ];
  return pathThrough(points.map(([x, y]) => [across.at(x), up.at(y)]));
}
</script>

<template>
  <div class="plots">
    <figure v-for="variable in picture.variables" :key="variable.name">
      <figcaption class="row">
        <code class="truncate">
          {{ variable.name }}{{ variable.combined ? ": centroid" : " =" }}
          {{ pointOf(variable) === null ? "unknown" : formatNumber(pointOf(variable)) }}
        </code>
        <span v-if="isInGap(variable)" class="badge bad">in no set</span>
      </figcaption>
      <PlotFrame
        v-slot="{ across, up }"
        :label="`Sets of ${variable.name}`"
        :x="{ low: variable.xs[0], high: variable.xs.at(-1)! }"
        :y="DEGREES"
        :height="104"
      >
        <path
          v-if="variable.combined"
          class="shape"
          :d="area(variable.xs, variable.combined.curve, across, up)"
        />
        <path
          v-for="({ curve }, at) in variable.sets"
          :key="at"
          class="curve"
          :stroke="seriesToken(at)"
          :d="line(variable.xs, curve, across, up)"
        />
        <path
          v-if="pointOf(variable) !== null"
          class="point"
          :d="`M${across.at(clampTo(across, pointOf(variable)!))} ${up.at(0)}V${up.at(1) - 4}`"
        />
      </PlotFrame>
      <ul class="row wrap hint legend">
        <li v-for="({ name, degree }, at) in variable.sets" :key="name" class="number">
          <i :style="{ background: seriesToken(at) }" />{{ name }}
          {{ variable.combined || degree === null ? "" : formatNumber(degree, 2) }}
        </li>
      </ul>
    </figure>
  </div>
  <ul class="row wrap" aria-label="Truth of each rule">
    <li v-for="{ rule, truth, fired } in picture.rules" :key="rule.index">
      <button class="badge number" :class="{ good: fired }" @click="debug.ask({ rule: rule.name })">
        {{ rule.name }} {{ formatNumber(truth, 2) }}
      </button>
    </li>
  </ul>
</template>

<style scoped>
.plots {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(210px, 1fr));
  gap: 8px 16px;
}
.curve {
  fill: none;
  stroke-width: 1.5;
}
.shape {
  fill: var(--text-muted);
  opacity: 0.3;
}
.point {
  stroke: var(--text);
  stroke-dasharray: 3 2;
  stroke-width: 1.5;
}
.legend {
  gap: 0 10px;
}
i {
  display: inline-block;
  width: 8px;
  height: 8px;
  margin-right: 4px;
  border-radius: 2px;
}
</style>
