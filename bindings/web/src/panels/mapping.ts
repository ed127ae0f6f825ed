// Keeps the results and one word's derivation in step with the grammar and the words.

import type { Text } from "@codemirror/state";
import { Lane } from "../compiler/lane.ts";
import type { Source, Topics } from "../compiler/protocol.ts";
import { compilersHtml, counted, element, find, prose } from "../dom.ts";
import { Results } from "./results.ts";

/** More would slow the typing down. */
const LIVE_LINES = 500;

export class Mapping {
  private readonly lane = new Lane(true);
  private readonly onlyChanges = find<HTMLInputElement>("#only-changes");
  private readonly results: Results;
  /** The grammar that the results on show came from. */
  private mapped?: Source;
  private isMapping = false;
  private tables?: Topics["trace"][1];

  constructor(chosen: (isClick: boolean) => void) {
    this.results = new Results((line, isClick) => {
      this.choose(line);
      chosen(isClick);
    });
    this.onlyChanges.onchange = () => this.showDerivation();
  }

  reset(): void {
    this.results.reset();
    this.mapped = this.tables = undefined;
    this.showDerivation();
  }

  async refresh(source: Source, text: Text): Promise<void> {
    this.setState("mapping");
    const words = [...text.iterLines(1, Math.min(text.lines, LIVE_LINES) + 1)].map((line) => line.trim());
    const reply = await this.lane.ask(source, "map", { words });
    if (!reply) return;
    if (reply.failure) {
      const { kind, message } = reply.failure;
      find("#tally").textContent = kind === "grammar" ? "Not up to date, since the grammar has an error" : message;
      return this.setState("outdated");
    }
    const rows = words.map((word, line) => ({ word, line, ...reply.answer.results[line] }));
    this.results.show(rows.filter(({ word }) => word));
    const cut = `These are the first ${LIVE_LINES} of ${counted(text.lines, "line")}. Download ▸ Results has them all.`;
    find("#word-notes").replaceChildren(
      ...[...reply.answer.notes, ...(text.lines > LIVE_LINES ? [cut] : [])].flatMap(prose),
    );
    this.mapped = source;
    this.setState("mapped");
    await this.trace();
  }

  choose(line: number): void {
    if (line === this.results.chosen) return;
    this.results.chosen = line;
    void this.trace();
  }

  private async trace(): Promise<void> {
    const row = this.results.mark();
    if (find("#words").matches(":focus-within")) this.results.reveal();
    if (!this.mapped || this.isMapping) return;
    const reply = row && (await this.lane.ask(this.mapped, "trace", { word: row.word }));
    if (row && !reply) return;
    this.tables = reply?.answer;
    this.showDerivation(reply?.failure?.message ?? "Type a word to see its derivation.");
  }

  private showDerivation(otherwise = ""): void {
    const html = this.tables?.[this.onlyChanges.checked ? "onlyChanges" : "allRules"];
    find("#derivation").replaceChildren(html ? compilersHtml(html) : element("div", {}, ...prose(otherwise)));
  }

  private setState(state: "mapping" | "mapped" | "outdated"): void {
    this.isMapping = state === "mapping";
    find("main").dataset.words = state;
  }
}
