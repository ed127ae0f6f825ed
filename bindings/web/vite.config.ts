import { defineConfig } from "vite";
import { WASM, buildCompiler } from "./build-compiler.ts";

export default defineConfig({
  // The page works from any folder of a site.
  base: "./",
  plugins: [{ name: "phonc-compiler", buildStart: buildCompiler }],
  resolve: { alias: [{ find: /^phonc\.wasm/, replacement: WASM }] },
  build: {
    modulePreload: false,
    rolldownOptions: { checks: { pluginTimings: false } },
    license: { fileName: "licenses.md" },
  },
  preview: { host: "127.0.0.1" },
});
