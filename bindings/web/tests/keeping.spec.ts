import { Playground, expect, hashOf, test } from "./playground.ts";

const GRAMMAR = "use ipa\ninventory a d t ʃ\nrule d: d → t / _ #\n";

test("edits survive a reload, an example and a link", async ({ app, page }) => {
  await app.open(GRAMMAR, "ad");
  await app.append("rule s: t -> ʃ");
  await app.append("\nda", app.words);
  await page.reload();
  await expect(app.outputs).toHaveText(["aʃ", "da"]);

  const menu = page.getByLabel("Examples and drafts");
  await menu.selectOption("finnish");
  await page.reload();
  await expect(app.grammar).toContainText("Finnish");
  await page.evaluate((hash) => (location.hash = hash), hashOf({ name: "h", grammar: "symbols x", words: "x" }));
  await expect(app.outputs).toHaveText(["x"]);
  await menu.selectOption((await menu.locator("[label='Your drafts'] option").textContent())!);
  await expect(app.outputs).toHaveText(["aʃ", "da"]);

  page.once("dialog", (dialog) => dialog.accept());
  await page.getByRole("button", { name: "Delete draft" }).click();
  await expect(menu.locator("[label='Your drafts']")).toHaveCount(0);
});

test("two tabs that edit one draft both keep their work", async ({ app, page, context }) => {
  await app.open(GRAMMAR, "ad");
  await app.append("// both");
  const other = new Playground(await context.newPage());
  await other.page.goto("/");
  await expect(other.grammar).toContainText("// both");
  await other.append(" second");
  await expect.poll(() => page.evaluate(() => JSON.stringify(localStorage))).toContain("second");
  await app.append(" first");
  await Promise.all([page.reload(), other.page.reload()]);
  await expect(app.grammar).toContainText("// both first");
  await expect(other.grammar).toContainText("// both second");
});

test("storage that is full or holds rubbish is survived", async ({ app, page }) => {
  await page.addInitScript(() => {
    localStorage.setItem("phonc.draft.1", "{");
    localStorage.setItem("phonc.draft.2", '{"grammar": 1}');
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await page.goto("/");
  await app.append("\nev", app.words);
  await expect(app.outputs.last()).toHaveText("ev");
  await expect(page.getByRole("alert")).toContainText("cannot keep your work");
});

test("a link opens the same work in another browser", async ({ app, page, browser }) => {
  await app.open(GRAMMAR, "ʃad");
  await app.append("// 𝒩 & #%");
  await page.getByRole("button", { name: "Link" }).click();
  await expect(page.getByRole("dialog")).toBeVisible();
  const other = new Playground(await (await browser.newContext()).newPage());
  await other.page.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
  await expect(other.outputs).toHaveText(["ʃat"]);
  expect(await other.text()).toBe(`${GRAMMAR}// 𝒩 & #%`);
});

const BAD_LINKS = {
  "cut short": hashOf({ name: "g", grammar: GRAMMAR, words: "" }).slice(0, -3),
  "not base64": "#work=%%%",
  "of another shape": hashOf({ name: "g", grammar: ["a"], words: "" }),
  "huge when unpacked": hashOf({ name: "g", grammar: " ".repeat(50 << 20), words: "" }),
};
for (const [kind, hash] of Object.entries(BAD_LINKS)) {
  test(`a link that is ${kind} is refused`, async ({ app, page }) => {
    await page.goto(`/${hash}`);
    await expect(page.getByRole("alert")).toContainText("This link is damaged or too large");
    await expect(app.outputs.first()).toHaveText("evler");
  });
}

test("markup in a link stays text wherever it is shown", async ({ app, page }) => {
  const tag = "<img/src=x/onerror=alert(1)>";
  const grammar = `symbols a "${tag}" // </script>\ud800\nrule r: a -> "${tag}" / "${tag}" []* _\ntest "a" -> "${tag}"`;
  await page.goto(`/${hashOf({ name: `../${tag}`, grammar, words: `${tag}a\n<b>a</b>` })}`);
  await expect(app.outputs.first()).toHaveText(tag + tag);
  await expect(page.locator("#derivation")).toContainText(tag);
  await expect(page.locator("#messages")).toContainText(tag);
  await app.badges.click();
  await expect(page.locator("#portrait")).toContainText(tag);
  await expect(page.locator("body :is(img[src^=x], [onerror], b, script)")).toHaveCount(0);
  expect((await app.download("Grammar .phon")).name).toMatch(/^[\w-]+\.phon$/);
});

test("the downloads hold the results and the exports", async ({ app, page }) => {
  await app.open(GRAMMAR, "ad\nax");
  const results = await app.download("Results");
  expect([results.name, results.content.toString()]).toEqual(["g.tsv", "underlying\tsurface\nad\tat\nax\t<?>\n"]);
  await expect(page.getByRole("alert")).toContainText("1 of 2");
  const starts = {
    "Report .html": /^<!DOCTYPE html>/,
    ".svg": /^<svg/,
    ".dot": /^digraph/,
    ".pfst": /^.PFST\r\n/,
    ".att": /^0\t\d\t/,
    ".syms": /\t0\n/,
    ".json": /^\{/,
  };
  for (const [title, start] of Object.entries(starts)) {
    expect((await app.download(title)).content.toString("latin1"), title).toMatch(start);
  }
  await app.append("rule");
  await page.getByRole("button", { name: "Download" }).click();
  await page.getByRole("button", { name: ".pfst" }).click();
  await expect(page.getByRole("alert")).toContainText("There is no g.pfst: the grammar has an error.");
});

test("a file opens as people save it, or is refused", async ({ app, page }) => {
  await page.goto("/");
  const choose = (buffer: Buffer) =>
    page.locator("#file").setInputFiles({ name: "mine.phon", mimeType: "text/plain", buffer });
  await choose(Buffer.from(`\ufeff${GRAMMAR}test "ʃad" -> "ʃat"`.replaceAll("\n", "\r\n"), "utf16le"));
  await expect(app.outputs).toHaveText(["ʃat"]);
  await choose(Buffer.from("symbols é", "latin1"));
  await expect(page.getByRole("alert")).toContainText("mine.phon cannot be read as text");
  await expect(app.outputs).toHaveText(["ʃat"]);
});

test("a grammar opens with the files that it names, and a link holds them", async ({ app, page }) => {
  const file = (name: string, text: string) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  const table = file("t.csv", "segment,voice\nd,+\nt,-\n");
  const sounds = file("sounds.phon", 'segments from "t.csv"');
  const main = file("main.phon", 'use "sounds.phon"\nrule r: d -> [-voice]\ntest "dt" -> "tt"');
  await page.goto("/");
  await page.locator("#file").setInputFiles([sounds, main]);
  await expect(page.locator("#messages")).toContainText('cannot read "t.csv"');
  await page.locator("#file").setInputFiles([table]);
  await expect(app.outputs).toHaveText(["tt"]);
  await page.reload();
  await expect(page.locator("#others")).toHaveText("with sounds.phon, t.csv");
  await page.locator("#file").setInputFiles([main, file("other.phon", "")]);
  await expect(page.getByRole("alert")).toContainText("Nothing names main.phon or other.phon");

  await page.getByRole("button", { name: "Link" }).click();
  await expect(page.getByRole("dialog")).toBeVisible();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await app.open("");
  await page.goto(link);
  await expect(app.outputs).toHaveText(["tt"]);
});
