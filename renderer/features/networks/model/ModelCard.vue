<script setup lang="ts">
// One titled part of a model's view, with the line that explains it.
defineProps<{ title: string; hint?: string }>();
</script>

<template>
  <section class="card stack" :aria-label="title">
    <div>
      <div class="row wrap head">
        <h3 class="grow">{{ title }}</h3>
        <slot name="controls" />
      </div>
      <p v-if="hint" class="hint">{{ hint }}</p>
    </div>
    <slot />
  </section>
</template>

<style scoped>
.card {
  min-width: 0;
}
h3 {
  min-width: fit-content;
}
/* A list reaches into the padding, so that the titles of neighbouring cards stay level. */
.head:has(select) {
  margin: -4.5px 0 2px;
}
.head :slotted(select) {
  max-width: 170px;
}
</style>
