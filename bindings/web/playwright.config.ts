import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";

const PORT = 4179;

function chromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const places = ["chromium", "chromium-browser"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? places.find(existsSync);
  if (!found) throw new Error("Install Chromium, or set CHROMIUM to the path of such a browser.");
  return found;
}

export default defineConfig({
  projects: ["tests", "bench"].map((name) => ({ name, testDir: name })),
  workers: 1,
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    baseURL: `http://127.0.0.1:${PORT}`,
    viewport: { width: 1366, height: 768 },
    launchOptions: { executablePath: chromium(), args: ["--disable-quic"] },
  },
  webServer: {
    command: `npm run serve -- --port ${PORT} --strictPort --mode test`,
    gracefulShutdown: { signal: "SIGINT", timeout: 5_000 },
    url: `http://127.0.0.1:${PORT}`,
  },
});
