import { Zap } from "@lucide/vue";
import { defineAsyncComponent } from "vue";
import { startJob } from "../../ipc/work";
import type { Feature } from "../../shell/feature";
import { chooseAndImportNetwork, importNetwork, newSpikingItem } from "./actions";

export default {
  section: { kind: "spiking", title: "Spiking networks", add: ["spiking.new", "spiking.import"] },
  pages: {
    spiking: { icon: Zap, view: defineAsyncComponent(() => import("./SpikingTab.vue")) },
    modelSpikes: {
      icon: Zap,
      view: defineAsyncComponent(() => import("./model/ModelSpikesTab.vue")),
    },
  },
  commands: [
    { id: "spiking.new", title: "New Spiking Network…", menu: "File", run: newSpikingItem },
    {
      id: "spiking.import",
      title: "Import Spiking Network…",
      menu: "File",
      run: chooseAndImportNetwork,
    },
  ],
  opener: {
    async score({ path, name }) {
      return /\.json$/i.test(name) && (await startJob("spiking.isNetworkFile", { path }).result)
        ? 8
        : 0;
    },
    open: importNetwork,
  },
} satisfies Feature;
