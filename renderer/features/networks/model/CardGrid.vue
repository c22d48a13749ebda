<template>
  <div class="cards"><slot /></div>
</template>

<style scoped>
.cards {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(max(370px, 40%), 1fr));
  gap: 12px;
}
</style>
