<script setup lang="ts">
import ViewSwitch from "../../../ui/ViewSwitch.vue";
import { useRunSetup } from "./runSetup";

const MODES = [
  { value: "once", title: "Once" },
  { value: "table", title: "Over a table" },
] as const;

const props = defineProps<{ item: number }>();
const { state: setup } = useRunSetup(props.item);
</script>

<template>
  <ViewSwitch v-model="setup.mode" label="What to run on" :options="MODES" />
</template>
