<script setup lang="ts">
import { useRunSetup } from "./runSetup";

const props = defineProps<{ item: number }>();
const { state: setup } = useRunSetup(props.item);
</script>

<template>
  <select v-model="setup.mode" aria-label="What to run on">
    <option value="once">Once</option>
    <option value="table">Over a table</option>
  </select>
</template>
