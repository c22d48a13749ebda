<script setup lang="ts">
import { useOpenModel } from "../model/openModel";
import DecisionMap from "./DecisionMap.vue";
import ImportanceBars from "./ImportanceBars.vue";

const { summary } = useOpenModel();
</script>

<template>
  <div class="scroll padded">
    <div class="card-grid">
      <ImportanceBars />
      <DecisionMap v-if="summary.inputs.length > 1" />
    </div>
  </div>
</template>
