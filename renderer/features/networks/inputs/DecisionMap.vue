<script setup lang="ts">
import { computed, ref } from "vue";
import { formatNumber } from "../../../../core/base";
import ChartCanvas from "../../../ui/ChartCanvas.vue";
import FetchError from "../../../ui/FetchError.vue";
import { seriesColor } from "../../../ui/theme";
import { useLatest } from "../../../ui/useLatest";
import ModelCard from "../model/ModelCard.vue";
import { useOpenModel } from "../model/openModel";
import { mapChart, scoreRange } from "./mapChart";

const { session, version, summary } = useOpenModel();
const inputs = computed(() => summary.value.inputs);
const numbersFirst = inputs.value.toSorted(
  (a, b) => Number(b.type === "number") - Number(a.type === "number"),
);
const [x, y] = [ref(numbersFirst[0].name), ref(numbersFirst[1].name)];
const shaded = ref(0);
const showsClasses = computed(() => summary.value.output.task === "classification");

const fetched = useLatest(
  () => ({ model: version.value, x: x.value, y: y.value }),
  async (input) => ({
    map: await session.call("networks.map", input),
    axes: [input.x, input.y].map((name) => inputs.value.find((each) => each.name === name)!),
  }),
);
const drawn = fetched.value;
const chart = computed(
  () =>
    drawn.value &&
    mapChart(drawn.value.map, drawn.value.axes, showsClasses.value ? undefined : shaded.value),
);
const classesShown = computed(() => [...new Set(drawn.value?.map.predicted)].sort((a, b) => a - b));
const range = computed(() => drawn.value && scoreRange(drawn.value.map, shaded.value));
</script>

<template>
  <ModelCard
    title="Decision map"
    :hint="`What the model says across two inputs, while the others keep their typical values.${showsClasses ? ' Fainter is less sure.' : ''}`"
  >
    <template v-if="!showsClasses && summary.scoreNames.length > 1" #controls>
      <select v-model="shaded" aria-label="Output to show">
        <option v-for="(name, at) in summary.scoreNames" :key="at" :value="at">{{ name }}</option>
      </select>
    </template>
    <div class="row">
      <label class="row grow"
        >Across
        <select v-model="x" class="grow">
          <option v-for="{ name } in inputs" :key="name" :value="name" :disabled="name === y">
            {{ name }}
          </option>
        </select></label
      >
      <label class="row grow"
        >Up
        <select v-model="y" class="grow">
          <option v-for="{ name } in inputs" :key="name" :value="name" :disabled="name === x">
            {{ name }}
          </option>
        </select></label
      >
    </div>
    <FetchError v-if="fetched.error.value" :of="fetched" />
    <template v-else-if="chart && range">
      <ChartCanvas class="map" label="Decision map" :config="chart" />
      <ul v-if="showsClasses" class="row wrap legend">
        <li v-for="index in classesShown" :key="index" class="row">
          <span class="swatch" :style="{ background: seriesColor(index) }" />{{
            summary.scoreNames[index]
          }}
        </li>
      </ul>
      <p v-else class="row hint number">
        {{ formatNumber(range[0], 3) }}<span class="swatch scale" />{{ formatNumber(range[1], 3) }}
      </p>
    </template>
  </ModelCard>
</template>

<style scoped>
.map {
  height: max(360px, 52vh);
}
.legend {
  column-gap: 16px;
}
.scale {
  width: 140px;
  background: linear-gradient(
    to right,
    color-mix(in srgb, var(--series-1) 6%, transparent),
    var(--series-1)
  );
}
</style>
