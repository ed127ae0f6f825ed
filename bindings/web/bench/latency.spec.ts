// How long after a key the new results are on the screen, for an edit to a rule of the Turkish example.

import { test } from "@playwright/test";

const KEYS = 30;

/** In the page: the milliseconds from the next letter to the frame after its results. */
function timeNextKey(): void {
  const main = document.querySelector("main") as HTMLElement;
  const measured = new Promise<number>((resolve) => {
    let pressed = 0;
    addEventListener("keydown", ({ timeStamp }) => (pressed = timeStamp), { capture: true, once: true });
    const observer = new MutationObserver(() => {
      if (main.dataset.words !== "mapped") return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
    });
    observer.observe(main, { attributeFilter: ["data-words"] });
  });
  Object.assign(window, { measured });
}

// After the longer pauses the check is under way, or done.
for (const pause of [100, 250, 600]) {
  test(`${pause} ms between keys`, async ({ page }) => {
    await page.goto("/");
    await page.waitForSelector("[data-grammar=checked]");
    await page.getByText("D -> d").click();
    await page.keyboard.press("End");
    const times: number[] = [];
    for (let key = 0; key < KEYS; key++) {
      await page.keyboard.press("Shift+ArrowLeft");
      await page.evaluate(timeNextKey);
      await page.keyboard.press(key % 2 ? "d" : "z");
      times.push(Math.round(await page.evaluate<number>("measured")));
      await page.waitForTimeout(pause);
    }
    times.sort((one, other) => one - other);
    console.log(`median ${times[KEYS / 2]} ms, slowest ${times[KEYS - 1]} ms`);
  });
}
