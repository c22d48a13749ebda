<script setup lang="ts">
import type { RankingPicture } from "../../../../core/rules/debug/views";
import { useDebugger } from "../session/context";
import { REASONS } from "../words";

defineProps<{ picture: RankingPicture }>();
const debug = useDebugger();
</script>

<template>
  <table class="table">
    <thead>
      <tr>
        <th>Rule</th>
        <th class="number">Priority</th>
        <th class="number">Specificity</th>
        <th>So far</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ rule, priority, specificity, reason } in picture.rules" :key="rule.index">
        <td>
          <button class="link" @click="debug.ask({ rule: rule.name })">{{ rule.name }}</button>
        </td>
        <td class="number">{{ priority ?? "–" }}</td>
        <td class="number">{{ specificity }}</td>
        <td>
          <span class="badge" :class="REASONS[reason].tone" :title="REASONS[reason].meaning">{{
            REASONS[reason].title
          }}</span>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.table :is(th, td) {
  padding: 3px 16px 3px 0;
}
</style>
