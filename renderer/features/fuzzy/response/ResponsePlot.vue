<script setup lang="ts">
import { computed, ref, useId, useTemplateRef } from "vue";
import { clamp } from "../../../../core/base/numbers";
import { formatNumber, formatPercent } from "../../../../core/base/numberText";
import type { FuzzyResponse } from "../../../../core/usecases/fuzzyResponse";
import { palette } from "../../../ui/theme";
import PlotFrame from "../plot/PlotFrame.vue";
import { clampTo, makeScale, pathThrough } from "../plot/scale";
import { bandColors, extentOf } from "./shading";
import SurfaceImage from "./SurfaceImage.vue";

// A curve for one input, or a surface seen from above for two.
const props = defineProps<{ response: FuzzyResponse }>();

const plot = useTemplateRef("plot");
const hatch = useId();
const isSurface = computed(() => props.response.axes.length === 2);
const vertical = computed(() => props.response.axes.at(1) ?? props.response.output);
const extent = computed(() => extentOf(props.response));
const colors = computed(() => {
  const { background, series, text } = palette.value;
  return bandColors([background, series[0], text]);
});
/** From each input's values to the numbers of its points. */
const grids = computed(() =>
  props.response.axes.map((axis) => makeScale(axis, 0, props.response.points - 1)),
);

const gapShare = computed(() => {
  const { values } = props.response;
  return values.filter(Number.isNaN).length / values.length;
});

/** The stretches of a curve where no rule concludes the output. */
const gaps = computed(() => {
  const { values } = props.response;
  const found: number[][] = [];
  for (let at = 0; !isSurface.value && at < values.length; at++) {
    const start = at;
    while (Number.isNaN(values[at])) at++;
    const ends = [start - 0.5, at - 0.5].map((point) => grids.value[0].valueAt(point));
    if (at > start) found.push(ends.map((end) => clampTo(grids.value[0], end)));
  }
  return found;
});

/** The point that is being read, as a share of each axis. */
const cursor = ref<number[]>();
const reading = computed(() => {
  if (!cursor.value) return undefined;
  const { values, points, axes, output } = props.response;
  const [column, row = 0] = axes.map((_, axis) =>
    Math.round((cursor.value?.[axis] ?? 0) * (points - 1)),
  );
  const inputs = grids.value.map((grid, axis) => grid.valueAt(axis === 0 ? column : row));
  const value = values[row * points + column];
  const given = axes.map(({ name }, axis) => `${name} ${formatNumber(inputs[axis])}`).join(", ");
  const result = Number.isNaN(value)
    ? `no rule concludes ${output.name}`
    : `${output.name} ${formatNumber(value)}`;
  return { x: inputs[0], y: inputs.at(1) ?? value, text: `${given} → ${result}` };
});

const clampShare = (share: number): number => clamp(share, 0, 1);

function point(event: PointerEvent): void {
  const { x, y } = plot.value?.locate(event) ?? { x: 0, y: 0 };
  cursor.value = props.response.axes.map((axis, at) =>
    clampShare(makeScale(axis, 0, 1).at(at === 0 ? x : y)),
  );
}

function step(right: number, up: number): void {
  const [x = 0.5, y = 0.5] = cursor.value ?? [];
  cursor.value = [clampShare(x + right / 40), clampShare(y + up / 40)];
}
</script>

<template>
  <figure>
    <PlotFrame
      ref="plot"
      v-slot="{ across, up, box }"
      class="plot"
      tabindex="0"
      :label="`Response ${isSurface ? 'surface' : 'curve'} of ${response.output.name}`"
      :x="response.axes[0]"
      :y="vertical"
      :x-title="response.axes[0].name"
      :y-title="vertical.name"
      :height="isSurface ? 200 : 160"
      @pointermove="point"
      @pointerleave="cursor = undefined"
      @focus="step(0, 0)"
      @blur="cursor = undefined"
      @keydown.left.prevent="step(-1, 0)"
      @keydown.right.prevent="step(1, 0)"
      @keydown.down.prevent="step(0, -1)"
      @keydown.up.prevent="step(0, 1)"
    >
      <pattern
        :id="hatch"
        width="6"
        height="6"
        patternUnits="userSpaceOnUse"
        patternTransform="rotate(45)"
      >
        <rect width="6" height="6" fill="var(--warning-soft)" />
        <rect width="1" height="6" fill="var(--warning)" opacity="0.5" />
      </pattern>
      <rect
        v-for="[from, to] in isSurface && gapShare > 0 ? [[across.low, across.high]] : gaps"
        :key="from"
        :x="across.at(from)"
        :y="box.top"
        :width="across.at(to) - across.at(from)"
        :height="box.bottom - box.top"
        :fill="`url(#${hatch})`"
      />
      <path
        v-if="!isSurface"
        class="curve"
        :d="
          pathThrough(
            Array.from(response.values, (y, at) => [across.at(grids[0].valueAt(at)), up.at(y)]),
          )
        "
      />
      <foreignObject
        v-else-if="extent"
        :x="box.left"
        :y="box.top"
        :width="box.right - box.left"
        :height="box.bottom - box.top"
      >
        <SurfaceImage
          :response
          :extent
          :colors
          :width="box.right - box.left"
          :height="box.bottom - box.top"
        />
      </foreignObject>
      <g v-if="reading" :transform="`translate(${across.at(reading.x)} 0)`">
        <line class="guide" :y1="box.top" :y2="box.bottom" />
        <circle v-if="!Number.isNaN(reading.y)" class="dot" :cy="up.at(reading.y)" r="4" />
      </g>
    </PlotFrame>
    <figcaption class="stack snug hint">
      <p v-if="isSurface && extent" class="row number">
        <span class="truncate name">{{ response.output.name }}</span>
        {{ formatNumber(extent.low) }}
        <span class="bands"
          ><i
            v-for="(color, band) in colors"
            :key="band"
            :style="{ background: `rgb(${color.join()})` }"
        /></span>
        {{ formatNumber(extent.high) }}
      </p>
      <p class="number" :class="{ name: reading }" role="status">
        {{ reading?.text ?? "Point at the plot to read a value." }}
      </p>
      <p v-if="gapShare > 0" class="warning-text">
        Hatched: no rule concludes {{ response.output.name }} for {{ formatPercent(gapShare) }} of
        these inputs. Widen the sets beside the gap, or add a rule.
      </p>
    </figcaption>
  </figure>
</template>

<style scoped>
.plot {
  border-radius: var(--radius);
  outline-offset: 2px;
}
.curve {
  fill: none;
  stroke: var(--accent-text);
  stroke-width: 2;
  stroke-linejoin: round;
}
.guide {
  stroke: var(--text-muted);
  stroke-dasharray: 3 3;
}
.dot {
  fill: var(--background);
  stroke: var(--text);
  stroke-width: 2;
}
figcaption {
  margin-top: 4px;
}
.name {
  color: var(--text);
  font-weight: 550;
}
.bands {
  display: flex;
  flex: 0 1 168px;
  height: 8px;
  overflow: hidden;
  border-radius: 2px;
}
.bands i {
  flex: 1;
}
</style>
