import vue from "@vitejs/plugin-vue";
import { defineConfig } from "vite";
import { throughEntriesInVite } from "./scripts/build/entries.js";

export default defineConfig({
  root: "renderer",
  base: "./",
  cacheDir: "../.cache/vite",
  plugins: [throughEntriesInVite, vue()],
  logLevel: "warn",
  build: {
    outDir: "../dist/renderer",
    emptyOutDir: true,
    license: { fileName: "LICENSES.md" },
    target: "esnext",
    assetsInlineLimit: 0, // the content security policy allows no inline fonts
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
  },
});
