<script setup lang="ts" generic="Type extends ChartType">
import { ImageDown } from "@lucide/vue";
import { Chart, type ChartConfiguration, type ChartType, registerables } from "chart.js";
import { onBeforeUnmount, onMounted, shallowRef, useTemplateRef, watch } from "vue";
import { saveFile } from "../ipc/files";
import { palette } from "./theme";
import UiButton from "./UiButton.vue";

// A Chart.js chart in the theme's colours that fills its box, which the caller gives a height.
// Pass a new `config` (a computed, over data that is not deeply reactive) to update it.
const props = defineProps<{ label: string; config: ChartConfiguration<Type> }>();

const canvas = useTemplateRef("canvas");
const chart = shallowRef<Chart<Type>>();
defineExpose({ chart });

function create(): void {
  chart.value?.destroy();
  Chart.register(...registerables);
  const { defaults } = Chart;
  Object.assign(defaults, { color: palette.value.muted, borderColor: palette.value.border });
  Object.assign(defaults, { animation: false, maintainAspectRatio: false, locale: "en-US" });
  Object.assign(defaults.font, { family: getComputedStyle(document.body).fontFamily, size: 11 });
  defaults.plugins.legend.display = false;
  Object.assign(defaults.plugins.legend.labels, { boxWidth: 10, boxHeight: 10 });
  // A copy: Chart.js writes the theme's defaults into the options that it is given.
  chart.value = new Chart(canvas.value!, {
    ...props.config,
    options: { ...props.config.options },
  } as ChartConfiguration<Type>);
}

function update(config: ChartConfiguration<Type>, before: ChartConfiguration<Type>): void {
  if (!chart.value || config.type !== before.type) return create();
  Object.assign(chart.value, { data: config.data, options: { ...config.options } });
  chart.value.update("none");
}

async function savePicture(): Promise<void> {
  const picture = new OffscreenCanvas(canvas.value!.width, canvas.value!.height);
  const context = picture.getContext("2d")!;
  context.fillStyle = palette.value.background;
  context.fillRect(0, 0, picture.width, picture.height);
  context.drawImage(canvas.value!, 0, 0);
  const bytes = await (await picture.convertToBlob()).arrayBuffer();
  await saveFile("Save Chart", `${props.label}.png`, new Uint8Array(bytes));
}

onMounted(create);
watch(palette, create, { flush: "post" });
watch(() => props.config, update);
onBeforeUnmount(() => chart.value?.destroy());
</script>

<template>
  <div class="chart">
    <canvas ref="canvas" role="img" :aria-label="label" />
    <UiButton
      class="save"
      small
      :icon="ImageDown"
      label="Save the chart as PNG"
      @click="savePicture"
    />
  </div>
</template>

<style scoped>
.chart {
  position: relative;
  min-width: 0;
  min-height: 0;
}
canvas {
  position: absolute;
}
.save {
  position: absolute;
  top: 0;
  right: 0;
  opacity: 0;
}
.chart:is(:hover, :focus-within) .save {
  opacity: 1;
}
</style>
