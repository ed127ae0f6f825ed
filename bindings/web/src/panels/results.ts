// What the grammar makes of each word, and which of these an edit has changed.

import type { WordResult } from "../compiler/protocol.ts";
import { counted, element, find, inline, moveByArrows } from "../dom.ts";

export interface Row extends WordResult {
  /** In the list of words, from 0. */
  line: number;
  word: string;
}

export class Results {
  private readonly body = find("#results tbody");
  private readonly clearMarks = find("#clear-marks");
  private rows: Row[] = [];
  /** The line whose derivation is wanted. */
  chosen?: number;
  /** Each word's first output since the marks were cleared. */
  private readonly earlier = new Map<string, string | undefined>();

  constructor(choose: (line: number, isClick: boolean) => void) {
    const lineOf = (target: Element): number => Number(target.closest("tr")?.dataset.line);
    this.body.onclick = ({ target }) => target instanceof Element && choose(lineOf(target), true);
    moveByArrows(this.body, (button) => choose(lineOf(button), false));
    this.clearMarks.onclick = () => {
      this.earlier.clear();
      this.show(this.rows);
      this.body.querySelector<HTMLElement>("[tabindex='0']")?.focus();
    };
  }

  reset(): void {
    this.chosen = undefined;
    this.earlier.clear();
    this.show([]);
  }

  show(rows: Row[]): void {
    this.rows = rows;
    for (const { word, output } of rows) if (!this.earlier.has(word)) this.earlier.set(word, output);
    const hadFocus = this.body.contains(document.activeElement);
    this.body.replaceChildren(...rows.map((row) => this.drawn(row)));
    this.mark(hadFocus);

    const [bad, marked] = [rows.filter(({ error }) => error), rows.filter((row) => this.isMarked(row))];
    find("#tally").textContent = [
      counted(rows.length, "word"),
      ...(bad.length ? [`${bad.length} without a result`] : []),
      ...(marked.length ? [`${marked.length} changed by your edits`] : []),
    ].join(", ");
    this.clearMarks.hidden = !marked.length;
  }

  /** Gives the row of the chosen line, or else the first. */
  mark(takesFocus = false): Row | undefined {
    const place = Math.max(
      0,
      this.rows.findIndex((row) => row.line === this.chosen),
    );
    this.body.querySelectorAll("button").forEach((button, at) => {
      button.tabIndex = at === place ? 0 : -1;
      button.ariaPressed = String(at === place);
      if (at === place && takesFocus) button.focus();
    });
    return this.rows[place];
  }

  /** Scrolls the list to the marked row, and leaves the page where it is. */
  reveal(): void {
    const [list, row] = [find("#outputs"), this.body.querySelector("[aria-pressed=true]")?.closest("tr")];
    if (!row) return;
    const [top, bottom] = [row.offsetTop - this.body.offsetTop, row.offsetTop + row.offsetHeight - list.clientHeight];
    list.scrollTop = Math.min(top, Math.max(list.scrollTop, bottom));
  }

  private isMarked({ word, output }: Row): boolean {
    return this.earlier.get(word) !== output;
  }

  private drawn(row: Row): HTMLElement {
    const { line, word, output, error } = row;
    const isSame = output?.normalize() === word.normalize();
    const form = element("span", { className: isSame ? "same" : "differs" }, output || "∅");
    const fault = error && element("span", { className: "fault", title: error }, "no result: ", ...inline(error));
    const surface = element("td", {}, fault || form);
    if (this.isMarked(row)) {
      const before = this.earlier.get(word);
      const was = before === undefined ? "had no result" : `was ${before || "∅"}`;
      surface.replaceChildren(element("mark", {}, ...surface.childNodes), " ", element("small", {}, was));
    }
    const button = element("button", { title: "Show the derivation" }, word);
    const made = element("tr", {}, element("th", { scope: "row" }, button), surface);
    made.dataset.line = String(line);
    return made;
  }
}
