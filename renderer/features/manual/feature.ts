import { BookOpen } from "@lucide/vue";
import { defineAsyncComponent } from "vue";
import type { Feature } from "../../shell/feature";
import { useTabs } from "../../shell/tabs";

export default {
  pages: {
    manual: { icon: BookOpen, view: defineAsyncComponent(() => import("./ManualView.vue")) },
  },
  commands: [
    {
      id: "manual.open",
      title: "Manual",
      menu: "Help",
      keys: "F1",
      run: () => useTabs().open({ page: "manual", title: "Manual" }),
    },
  ],
} satisfies Feature;
