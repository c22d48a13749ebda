<script setup lang="ts">
import type { VersionInfo } from "../../../../main/store/types";

defineProps<{ version: VersionInfo; time: string }>();
</script>

<template>
  <span class="line">
    <strong v-if="version.label" class="truncate" :title="version.label">{{
      version.label
    }}</strong>
    <span class="number">{{ time }}</span>
    <span class="row wrap">
      <span class="hint truncate">{{ version.note }}</span>
      <span v-for="use in version.keptFor.split(' ').filter(Boolean)" :key="use" class="badge">{{
        use
      }}</span>
    </span>
  </span>
</template>

<style scoped>
.line {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
}
.row {
  gap: 2px 6px;
}
</style>
