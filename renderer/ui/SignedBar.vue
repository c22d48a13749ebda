<script setup lang="ts">
// A bar from the middle: 1 reaches the right end, and −1 the left.
defineProps<{ share: number }>();
</script>

<template>
  <span class="signed" aria-hidden="true"
    ><i :class="{ down: share < 0 }" :style="{ width: `${50 * Math.abs(share)}%` }"
  /></span>
</template>

<style scoped>
.signed {
  display: block;
  padding: 3px 0;
  background: linear-gradient(var(--border-strong) 0 0) center / 1px 100% no-repeat;
}
i {
  display: block;
  height: 8px;
  margin-left: 50%;
  background: var(--series-1);
}
.down {
  background: var(--series-2);
  transform: translateX(-100%);
}
</style>
