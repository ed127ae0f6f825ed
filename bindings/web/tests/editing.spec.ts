import { expect, test } from "./playground.ts";

const DEVOICING = "use ipa\ninventory a ə d t n\nrule d: [-sonorant] -> [-voice] / _ #\n";

test("the first visit shows Turkish, coloured, judged and run", async ({ app, page }) => {
  await page.goto("/");
  await expect(app.outputs.first()).toHaveText("evler");
  await expect(app.badges.first()).toHaveText("non-local; left tier-OSL with k = 2 on the tier V");
  await expect(app.grammar.locator(".cm-line", { hasText: "rule velar-deletion" }).locator(".verdict")).toHaveText(
    "7-ISL",
  );
  await expect(app.grammar.locator(".entity-name", { hasText: "harmony" })).toBeVisible();
  await expect(app.grammar.locator(".variable-parameter").first()).toHaveText("α");
  await expect(page.locator("#cascade")).toContainText("non-local");
});

test("every example in the menu passes its tests and maps its words", async ({ app, page }) => {
  await page.goto("/");
  const menu = page.getByLabel("Examples and drafts");
  await app.checked();
  const names = await menu.locator("option").allTextContents();
  expect(names.length).toBeGreaterThan(30);
  for (const name of names) {
    await menu.selectOption(name);
    await app.checked();
    await expect(page.locator("#status"), name).not.toContainText(/\d error/);
    await expect(page.locator("#tally"), name).toHaveText(/^[1-9]\d* words?$/);
  }
});

test("a mistake is underlined where it stands, and its fix mends it", async ({ app, page }) => {
  await app.open('symbols "𝒩"\nuse ipa\nrule r: d -> [-voice] / _ {"𝒩", #}', "ad");
  await expect(app.outputs).toHaveText(["at"]);
  await app.append(" [+nassal]");
  await expect(app.grammar.locator(".cm-lintRange-error")).toHaveText("nassal");
  await expect(page.locator("#tally")).toContainText("the grammar has an error");
  await app.grammar.locator(".cm-lintRange-error").hover();
  await page.locator(".cm-tooltip").getByRole("button", { name: "Write nasal" }).click();
  expect(await app.text()).toContain('{"𝒩", #} [+nasal]');
  await expect(app.grammar.locator(".cm-lintRange-error")).toHaveCount(0);
});

test("the list of messages does not cover the line that is being typed", async ({ app, page }) => {
  await app.open(`symbols n d a${"\n".repeat(60)}`);
  await app.append("rule r: d -> n / n []* _");
  await expect(page.locator("#messages .warning")).toBeVisible();
  await expect(app.grammar.locator(".cm-activeLine")).toBeInViewport();
});

test("a non-local rule is repaired from the list, and that can be undone", async ({ app, page }) => {
  await app.open("symbols n d a\nrule r: d -> n / n []* _");
  await expect(app.grammar.locator(".cm-lintRange-warning").first()).toBeVisible();
  await page.getByRole("button", { name: "Make the rule local" }).click();
  await expect(app.badges).toHaveText([/^\d-ISL/]);
  await page.keyboard.press("Control+z");
  await expect(app.badges).toHaveText([/^non-local/]);
});

test("a fix for an earlier text does nothing", async ({ app, page }) => {
  await app.open("symbols n d a\nrule r: d -> n / n []* _");
  const fix = (await page.getByRole("button", { name: "Make the rule local" }).elementHandle())!;
  await app.grammar.press("Control+Home");
  await page.keyboard.type("// a line\n");
  await fix.evaluate((button: HTMLElement) => button.click());
  expect(await app.text()).toBe("// a line\nsymbols n d a\nrule r: d -> n / n []* _");
});

test("a failed test, a rule's errors and an import are reported", async ({ app, page }) => {
  await app.open(`${DEVOICING}test "ad" -> "ad"`);
  await expect(page.locator("#messages")).toContainText('"ad" gives "at", not "ad"');
  await app.open('use "sounds.phon"');
  await expect(page.locator("#messages")).toContainText("choose it with Open…");
  await app.open("symbols a b\nrule r:\n  a -> b\n  a -> a", "a");
  await expect(page.locator("#status")).toContainText(/1 (error|warning)/);
});

test("results follow the typing, and those that an edit changes are marked", async ({ app, page }) => {
  await app.open(DEVOICING, "dad\n\nada");
  await expect(app.outputs).toHaveText(["dat", "ada"]);
  await expect(page.locator("#results .differs")).toHaveText(["dat"]);
  await app.append("\nnax", app.words);
  await expect(app.outputs.last()).toContainText("x (U+0078 LATIN SMALL LETTER X) is not in the inventory");
  await app.append("rule e: a -> ə / _ #");
  await expect(app.outputs).toHaveText(["dat", "adə was ada", /not in the inventory/]);
  await expect(page.locator("#results mark")).toHaveText(["adə"]);
  await page.getByRole("button", { name: "Clear marks" }).click();
  await expect(page.locator("#results mark")).toHaveCount(0);
});

test("a click on a word shows its derivation", async ({ app, page }) => {
  await app.open(`${DEVOICING}rule e optional: a -> ə / _ #`, "dad\nada");
  await page.getByRole("button", { name: "ada" }).click();
  const cells = page.locator("#derivation :is(th, td)");
  await expect(cells).toHaveText([
    "underlying",
    "/ada/",
    "/ada/",
    "d",
    "—",
    "—",
    "e",
    "adə",
    "(skipped)",
    "surface",
    "[adə]",
    "[ada]",
  ]);
  await page.getByLabel("only the rules that apply").check();
  await expect(cells).toHaveCount(9);
});

test("a click on a verdict shows the rule's picture and witness", async ({ app, page }) => {
  await app.open("symbols n d a\nrule q: a -> d / _ #\nrule r: d -> n / n []* _");
  await app.badges.nth(1).click();
  const picture = page.locator("#portrait").getByRole("img", { name: "The transducer of r: 2 states" });
  await expect.poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(100);
  await expect(page.locator("#portrait h4").first()).toHaveText("ISL: no");
  await expect(page.locator("#portrait pre").first()).toContainText("→");
  await picture.click();
  await expect(page.getByRole("dialog").getByRole("img")).toBeVisible();
});

test("the parse into syllables, and a cascade that is too large to draw, are explained", async ({ app, page }) => {
  await page.goto("/");
  await page.locator("#cascade").click();
  await expect(page.locator("#portrait")).toContainText(/too many to draw.*the cascade of 7 rules/s);
  await page.getByLabel("Examples and drafts").selectOption("latin");
  await app.grammar.locator(".cm-line", { hasText: "syllables:" }).locator(".verdict").click();
  await expect(page.locator("#portrait")).toContainText("the parse into syllables");
});

test("symbols are typed by name and from the palette, in both editors", async ({ app, page }) => {
  await app.open("use ipa\n");
  await app.append("rule r: \\0\n \\to\n \\schwa\n / [\\alpha\nvoice] _ ");
  await page.getByLabel("Kind of symbol").selectOption("Consonants");
  await page.getByRole("button", { name: "voiceless postalveolar fricative" }).click();
  await app.append("t", app.words);
  await page.getByRole("button", { name: "voiceless postalveolar fricative" }).click();
  await page.keyboard.type("a\\~");
  await page.keyboard.press("Tab");
  expect(await app.text()).toBe("use ipa\nrule r: ∅ → ə / [αvoice] _ ʃ");
  await expect(app.words).toHaveText("tʃa\u0303");
});

test("the standard library reads every letter of the palette", async ({ app, page }) => {
  await app.open("use ipa");
  const letters = [];
  for (const group of ["Consonants", "Vowels"]) {
    await page.getByLabel("Kind of symbol").selectOption(group);
    letters.push(...(await page.getByRole("toolbar").getByRole("button").allTextContents()));
  }
  await app.open("use ipa", letters.join("\n"));
  await expect(app.outputs).toHaveText(letters);
});

test("names are explained and completed", async ({ app, page }) => {
  await app.open(DEVOICING);
  await app.grammar.getByText("sonorant").hover();
  await expect(page.locator(".caption")).toContainText("in the inventory: t d");
  await app.append("rule r: a -> [+nas");
  await page.keyboard.press("Control+Space");
  await page.getByRole("listbox").getByRole("option", { name: "nasal", exact: true }).click();
  expect(await app.text()).toMatch(/\[\+nasal$/);
});

test("a long list is cut on the page, and whole in the download", async ({ app, page }) => {
  await app.open(DEVOICING, "dad\n".repeat(20_000));
  await expect(page.locator("#word-notes")).toContainText("the first 500 of 20,001 lines");
  expect((await app.download("Results")).content.toString()).toBe(
    `underlying\tsurface\n${"dad\tdat\n".repeat(20_000)}`,
  );
});

test("a check that never ends holds up neither the typing nor the results", async ({ app, page, context }) => {
  // Every worker spins for ever on the check of a grammar that asks for it.
  await context.route("**/worker-*.js", async (route) => {
    const spin = `addEventListener("message", ({ data: { question } }) => {
      while (question.topic === "analyse" && question.source.grammar.includes("// slow"));
    });`;
    await route.fulfill({ contentType: "text/javascript", body: spin + (await (await route.fetch()).text()) });
  });
  await app.open(`${DEVOICING}// slow`, "dad");
  await expect.poll(() => page.workers().length).toBe(3);
  await app.append("\nada", app.words);
  await expect(app.outputs).toHaveText(["dat", "ada"]);
  await expect(page.locator("#status")).toHaveText("Checking…");
  await app.grammar.press("Control+End");
  await page.keyboard.press("Backspace");
  await expect(app.badges).toHaveText(["2-ISL, right 2-OSL"]);
});

test("if the compiler stops, the page says so and starts another", async ({ app, page, context }) => {
  await context.route("**/worker-*.js", async (route) => {
    const trap = `const encode = TextEncoder.prototype.encode;
      TextEncoder.prototype.encode = function (text) {
        if (text.includes("// trap")) throw new WebAssembly.RuntimeError("unreachable");
        return encode.call(this, text);
      };`;
    await route.fulfill({ contentType: "text/javascript", body: trap + (await (await route.fetch()).text()) });
  });
  await app.open(`${DEVOICING}// trap`, "dad");
  await expect(page.locator("#status")).toContainText("The compiler stopped");
  await app.grammar.press("Control+End");
  await page.keyboard.press("Backspace");
  await expect(app.outputs).toHaveText(["dat"]);
  await app.checked();
});
