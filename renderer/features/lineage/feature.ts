import { GitFork } from "@lucide/vue";
import { defineAsyncComponent } from "vue";
import type { Feature } from "../../shell/feature";
import { useTabs } from "../../shell/tabs";

export default {
  pages: {
    lineage: { icon: GitFork, view: defineAsyncComponent(() => import("./LineageView.vue")) },
  },
  commands: [
    {
      id: "lineage.open",
      title: "Lineage",
      menu: "View",
      keys: "Mod+Shift+L",
      run: () => useTabs().open({ page: "lineage", title: "Lineage" }),
    },
  ],
} satisfies Feature;
