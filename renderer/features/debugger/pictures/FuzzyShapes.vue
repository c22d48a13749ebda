<script setup lang="ts">
import { formatNumber } from "../../../../core/base/numberText";
import type { FuzzyPicture, FuzzyVariableView } from "../../../../core/rules/debug/views";
import { areaUnder, clampTo, DEGREES, outlineOf, seriesToken } from "../../fuzzy/plot/scale";
import PlotFrame from "../../fuzzy/plot/PlotFrame.vue";
import { useDebugger } from "../session/context";

defineProps<{ picture: FuzzyPicture }>();
const debug = useDebugger();

const pointOf = ({ combined, value }: FuzzyVariableView): number | null =>
  combined ? combined.centroid : value;
const isInGap = ({ combined, sets }: FuzzyVariableView): boolean =>
  !combined && sets.every(({ degree }) => degree === 0);

const pointsOf = ({ xs }: FuzzyVariableView, curve: number[]): [number, number][] =>
  xs.map((x, at) => [x, curve[at]]);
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
          :d="areaUnder(pointsOf(variable, variable.combined.curve), across, up)"
        />
        <path
          v-for="({ curve }, at) in variable.sets"
          :key="at"
          class="curve"
          :stroke="seriesToken(at)"
          :d="outlineOf(pointsOf(variable, curve), across, up)"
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
    <li class="hint" aria-hidden="true">How true each rule is</li>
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
