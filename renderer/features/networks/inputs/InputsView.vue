<script setup lang="ts">
import CardGrid from "../model/CardGrid.vue";
import { useOpenModel } from "../model/openModel";
import DecisionMap from "./DecisionMap.vue";
import ImportanceBars from "./ImportanceBars.vue";

const { summary } = useOpenModel();
</script>

<template>
  <div class="scroll padded">
    <CardGrid>
      <ImportanceBars />
      <DecisionMap v-if="summary.inputs.length > 1" />
    </CardGrid>
  </div>
</template>
