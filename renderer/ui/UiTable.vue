<script setup lang="ts">
// The slot holds the rows. `numbers` are the places of the columns that are set to the right.
defineProps<{ titles: string[]; numbers?: number[] }>();
</script>

<template>
  <table class="table">
    <slot name="caption" />
    <thead>
      <tr>
        <template v-for="(title, at) in titles" :key="at">
          <th v-if="title" :class="{ number: numbers?.includes(at) }">{{ title }}</th>
          <td v-else />
        </template>
      </tr>
    </thead>
    <tbody>
      <slot />
    </tbody>
  </table>
</template>
