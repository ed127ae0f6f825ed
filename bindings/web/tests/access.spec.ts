import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Locator } from "@playwright/test";
import { expect, test } from "./playground.ts";

test("it all works without a mouse", async ({ app, page }) => {
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const reach = async (target: Locator, key = "Tab") => {
    for (let stops = 0; stops < 25 && !(await target.evaluate((it) => it === document.activeElement)); stops++) {
      await press(key);
    }
    await expect(target).toBeFocused();
  };
  await app.open("use ipa\ninventory a d t\nrule r: d -> [-voise] / _ #\nrule s: t -> ", "dad\nada");
  await reach(app.grammar);
  await press("Control+End");
  await reach(page.getByRole("toolbar").getByRole("button").first(), "Shift+Tab");
  await press("ArrowRight", "Enter");
  await expect(page.locator("#status")).toHaveText("1 error");
  await reach(page.getByRole("button", { name: "Write voice" }));
  await press("Enter");
  await app.checked();
  await expect(app.outputs).toHaveText(["da", "ada"]);

  await press("Control+Enter");
  await expect(page.locator("#portrait")).toContainText("rule r, over");
  await press("ArrowDown");
  await expect(page.locator("#portrait")).toContainText("rule s, over");
  await reach(page.getByRole("button", { name: "dad" }), "Shift+Tab");
  await press("ArrowDown");
  await expect(page.locator("#derivation")).toContainText("/ada/");

  await reach(page.getByRole("button", { name: "Download" }), "Shift+Tab");
  const started = page.waitForEvent("download");
  await press("Enter", "ArrowDown", "Enter");
  expect((await started).suggestedFilename()).toBe("g.tsv");
  await press("Tab", "Enter");
  await expect(page.getByRole("dialog", { name: "Help" })).toBeVisible();
  await press("Escape");
  await expect(page.getByRole("button", { name: "Help" })).toBeFocused();
});

test("the example in the help is a grammar", async ({ app, page }) => {
  await page.goto("/");
  await app.open((await page.locator("#help pre").textContent())!);
  await app.checked();
  await expect(page.locator("#status")).toHaveText("No errors or warnings");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 320, height: 640 }, hasTouch: true });

  test("nothing sticks out, and a tap brings its answer into view", async ({ app, page }) => {
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    await page.goto("/");
    await app.append("x".repeat(200), app.words);
    await app.checked();
    await page.getByRole("button", { name: "kitab+DA" }).tap();
    await expect(page.locator("#derivation").getByText("[kitapta]")).toBeInViewport();
    expect(await overflow()).toBe(0);
    await page.locator("#cascade").tap();
    await expect(page.locator("#portrait h4").first()).toBeInViewport();
    await expect(page.getByRole("toolbar")).toBeInViewport();
    expect(await overflow()).toBe(0);
  });
});

test("the page is at most 1.75 MB compressed", () => {
  const folder = new URL("../dist/", import.meta.url);
  const files = ["index.html", ...readdirSync(new URL("assets", folder)).map((name) => `assets/${name}`)];
  const sizes = files.map((name) => gzipSync(readFileSync(new URL(name, folder)), { level: 9 }).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(1_750_000);
});
