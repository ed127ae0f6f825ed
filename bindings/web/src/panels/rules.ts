// One rule's picture, and the words that prove its verdict.

import { Lane } from "../compiler/lane.ts";
import type { Reply, Source, Topics, Verdict } from "../compiler/protocol.ts";
import { compilersHtml, element, find, prose } from "../dom.ts";

const HOW_TO_READ = "Click to enlarge. An arc `a:b` reads a and writes b, and λ is nothing.";

function figure({ answer, failure }: Reply<Topics["draw"][1]>, rule: string): HTMLElement[] {
  if (failure) return [element("div", { className: "aside" }, ...prose(`There is no picture: ${failure.message}`))];
  if (!answer) return [];
  // As an image, a picture can run no script.
  const src = `data:image/svg+xml,${encodeURIComponent(answer.svg)}`;
  const image = element("img", { src, alt: `The transducer of ${rule}: ${answer.summary}` });
  const onclick = (): void => {
    find("#enlarged .wide").replaceChildren(image.cloneNode());
    find<HTMLDialogElement>("#enlarged").showModal();
  };
  const caption = element("figcaption", { className: "aside" }, ...prose(HOW_TO_READ));
  return [element("figure", {}, element("button", { onclick }, image), caption)];
}

export class Rules {
  private readonly lane = new Lane();
  private readonly menu = find<HTMLSelectElement>("#rule");
  private readonly portrait = find("#portrait");
  private readonly cascade = find("#cascade");
  /** The grammar that the verdicts are about. */
  private source?: Source;

  constructor(open: (rule: string) => void) {
    this.menu.onchange = () => this.choose(this.menu.value);
    this.cascade.onclick = () => open("cascade");
  }

  update(source: Source, verdicts: Verdict[]): void {
    const [chosen, whole] = [this.menu.value, verdicts.at(-1)];
    this.source = whole && source;
    this.menu.replaceChildren(
      ...verdicts.map(({ name, summary }) => new Option(`${name}: ${summary}`, name, false, name === chosen)),
    );
    this.menu.hidden = this.cascade.hidden = !whole;
    this.cascade.className = `verdict ${whole?.locality}`;
    this.cascade.textContent = this.cascade.title = `All the rules together: ${whole?.summary}`;
    void this.refresh();
  }

  choose(rule: string): void {
    this.menu.value = rule;
    this.portrait.replaceChildren(element("p", { className: "aside" }, "Working it out…"));
    void this.refresh();
  }

  /** It does nothing while the panel is hidden. */
  async refresh(): Promise<void> {
    const [source, rule] = [this.source, this.menu.value];
    if (!source || find("#rule-view").hidden) {
      this.lane.cancel();
      const why = source ? "Working it out…" : "The rules appear here once the grammar is checked and has no errors.";
      return this.portrait.replaceChildren(element("p", { className: "aside" }, why));
    }
    const explanation = await this.lane.ask(source, "explain", { rule });
    const picture = explanation && (await this.lane.ask(source, "draw", { rule }));
    if (!picture) return;
    const evidence = explanation.failure ? prose(explanation.failure.message) : [compilersHtml(explanation.answer)];
    this.portrait.replaceChildren(...(explanation.failure ? [] : figure(picture, rule)), ...evidence);
  }
}
