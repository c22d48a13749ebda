<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from "vue";
import type { FuzzyResponse } from "../../../../core/usecases";
import type { Extent } from "../plot/scale";
import { shadeSurface } from "./shading";

const props = defineProps<{
  response: FuzzyResponse;
  extent: Extent;
  colors: number[][];
  width: number;
  height: number;
}>();

/** Twice the pixels that show, which smooths the edges of the bands. */
const DETAIL = 2;
const canvas = useTemplateRef("canvas");

watchPostEffect(() => {
  const context = canvas.value?.getContext("2d");
  if (!context) return;
  const [width, height] = [props.width, props.height].map((size) =>
    Math.max(2, Math.round(size * DETAIL)),
  );
  const image = new ImageData(width, height);
  shadeSurface(image, props.response, props.extent, props.colors);
  Object.assign(context.canvas, { width, height });
  context.putImageData(image, 0, 0);
});
</script>

<template>
  <canvas ref="canvas" aria-hidden="true" />
</template>

<style scoped>
canvas {
  display: block;
  width: 100%;
  height: 100%;
}
</style>
