// The page as its user handles it. A test also fails on an error in the page, or a request to another host.

import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { test as base, expect, type Page } from "@playwright/test";

export { expect };

export const hashOf = (work: unknown) => `#work=${deflateSync(JSON.stringify(work)).toString("base64url")}`;

export class Playground {
  constructor(readonly page: Page) {}

  get grammar() {
    return this.page.getByRole("textbox", { name: "Grammar" });
  }

  get words() {
    return this.page.getByRole("textbox", { name: "Words" });
  }

  get outputs() {
    return this.page.locator("#results td");
  }

  get badges() {
    return this.grammar.locator(".verdict");
  }

  async open(grammar: string, words = "") {
    await this.page.goto("about:blank");
    await this.page.goto(`/${hashOf({ name: "g", grammar, words })}`);
  }

  async checked() {
    await expect(this.page.locator("main")).toHaveAttribute("data-grammar", "checked");
  }

  async append(text: string, editor = this.grammar) {
    await editor.press("Control+End");
    await this.page.keyboard.type(text);
  }

  async download(title: string) {
    await this.page.getByRole("button", { name: "Download" }).click();
    const started = this.page.waitForEvent("download");
    await this.page.getByRole("button", { name: title }).click();
    const file = await started;
    return { name: file.suggestedFilename(), content: readFileSync(await file.path()) };
  }

  async text() {
    return (await this.download("Grammar .phon")).content.toString();
  }
}

export const test = base.extend<{ app: Playground }>({
  app: async ({ page, context, baseURL }, use) => {
    const faults: string[] = [];
    context.on("weberror", (fault) => faults.push(String(fault.error())));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => {
      if (/^https?:/.test(request.url()) && !request.url().startsWith(baseURL!)) faults.push(request.url());
    });
    await use(new Playground(page));
    expect(faults).toEqual([]);
  },
});
