import { Bug } from "@lucide/vue";
import { defineAsyncComponent } from "vue";
import type { Feature } from "../../shell/feature";

export default {
  pages: {
    debugger: { icon: Bug, view: defineAsyncComponent(() => import("./DebugTab.vue")) },
  },
} satisfies Feature;
