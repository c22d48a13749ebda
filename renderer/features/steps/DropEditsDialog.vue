<script setup lang="ts">
import type { Item } from "../../../main/store/types";
import FormDialog from "../../ui/FormDialog.vue";

defineProps<{ table: Item }>();
</script>

<template>
  <FormDialog :title="`Make ${table.name} again?`" action="Go on" :apply="() => true">
    <p>
      You have edited its cells or rows, and its recipe does not repeat those edits. Names, types,
      roles and formulas stay. Undo brings the edits back.
    </p>
  </FormDialog>
</template>
