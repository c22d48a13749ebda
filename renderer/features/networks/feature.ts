import { Activity, Waypoints } from "@lucide/vue";
import { defineAsyncComponent } from "vue";
import { startJob } from "../../ipc/work";
import type { Feature } from "../../shell/feature";
import { chooseAndImportModel, exportModel, importModel } from "./export/modelFiles";
import { openTraining } from "./training/openTraining";

export default {
  section: {
    kind: "model",
    title: "Models",
    add: ["networks.train", "networks.import"],
    deploy: exportModel,
  },
  pages: {
    model: { icon: Waypoints, view: defineAsyncComponent(() => import("./model/ModelTab.vue")) },
    training: {
      icon: Activity,
      view: defineAsyncComponent(() => import("./training/TrainingTab.vue")),
    },
  },
  commands: [
    {
      id: "networks.train",
      title: "Train a Model…",
      menu: "Run",
      keys: "Mod+T",
      run: openTraining,
    },
    { id: "networks.import", title: "Import Model…", menu: "File", run: chooseAndImportModel },
  ],
  opener: {
    async score({ path, name }) {
      const isModel =
        /\.(json|model|txt|lgb|xgb)$/i.test(name) &&
        (await startJob("networks.isModelFile", { path }).result);
      return isModel ? 10 : 0;
    },
    open: importModel,
  },
} satisfies Feature;
