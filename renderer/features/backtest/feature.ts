import { GitCompareArrows } from "@lucide/vue";
import { defineAsyncComponent } from "vue";
import type { Feature } from "../../shell/feature";

export default {
  pages: {
    backtest: {
      icon: GitCompareArrows,
      view: defineAsyncComponent(() => import("./BacktestTab.vue")),
    },
  },
} satisfies Feature;
