// Which work is open: an example, a draft, a link or a file.

import { element, find } from "../dom.ts";
import { type Draft, drafts, forget, isDraft, keep, lastShown, rememberShown } from "../work/drafts.ts";
import { EXAMPLES, FIRST_EXAMPLE, STARTER } from "../work/examples.ts";
import { opened } from "../work/files.ts";
import { isLink, workIn } from "../work/link.ts";
import { MOST_BYTES, type Work } from "../work/work.ts";
import { notify } from "./notice.ts";

const UNKEPT = "This browser cannot keep your work, since its storage is full or turned off. Download the grammar.";

function label(work: Work): string {
  const when = (draft: Draft): string =>
    new Date(draft.edited).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return isDraft(work) ? `${work.name}, edited ${when(work)}` : work.name;
}

function isSame(one: Work, other: Work): boolean {
  if (isDraft(one) || isDraft(other)) return isDraft(one) && isDraft(other) && one.key === other.key;
  return one.name === other.name && one.grammar === other.grammar && one.words === other.words;
}

export class Shelf {
  private readonly menu = find<HTMLSelectElement>("#works");
  private readonly listed = new Map<HTMLOptionElement | undefined, Work>();
  private shown: Work = FIRST_EXAMPLE;
  private hasUnkeptEdits = false;

  constructor(
    private readonly texts: () => Pick<Work, "grammar" | "words">,
    private readonly fill: (work: Work) => void,
  ) {
    const file = find<HTMLInputElement>("#file");
    this.menu.onchange = () => this.open(this.listed.get(this.menu.selectedOptions[0]) ?? this.shown);
    find("#open").onclick = () => file.click();
    file.onchange = async () => {
      if (file.files?.length) await this.openFiles([...file.files]);
      file.value = "";
    };
    find("#forget").onclick = () => {
      if (!isDraft(this.shown) || !confirm(`Delete the draft “${label(this.shown)}” for good?`)) return;
      forget(this.shown);
      this.open(drafts()[0] ?? FIRST_EXAMPLE);
      this.menu.focus();
    };
    addEventListener("hashchange", () => void this.followLink());
    addEventListener("storage", () => this.list());
    addEventListener("beforeunload", (event) => this.hasUnkeptEdits && event.preventDefault());
  }

  current(): Work {
    return { name: this.shown.name, others: this.shown.others, ...this.texts() };
  }

  async start(): Promise<void> {
    if (!(await this.followLink())) this.open(lastShown() ?? FIRST_EXAMPLE);
  }

  edited(work: Work): void {
    const draft = keep(this.shown, work);
    if (!draft !== this.hasUnkeptEdits) notify(draft ? undefined : UNKEPT);
    this.hasUnkeptEdits = !draft;
    if (!draft) return;
    const isNew = !isSame(draft, this.shown) || label(draft) !== label(this.shown);
    this.shown = draft;
    if (isNew) this.list();
  }

  private open(listed: Work): void {
    if (this.hasUnkeptEdits && !confirm("Your edits could not be kept. Leave them?")) return this.list();
    this.hasUnkeptEdits = false;
    // A draft may have been edited since it was listed.
    this.show(drafts().find((draft) => isSame(draft, listed)) ?? listed);
  }

  private show(work: Work): void {
    this.shown = work;
    rememberShown(work);
    this.list();
    const others = Object.keys(work.others);
    find("#others").textContent = others.length ? `with ${others.join(", ")}` : "";
    this.fill(work);
  }

  private async followLink(): Promise<boolean> {
    if (!isLink(location.hash)) return false;
    const work = await workIn(location.hash);
    // Otherwise a reload would go back to the link, and not to the edits that follow.
    history.replaceState(null, "", location.pathname + location.search);
    notify(work ? undefined : "This link is damaged or too large. Perhaps its end was cut off.");
    if (work) this.open(work);
    return work !== undefined;
  }

  private async openFiles(files: File[]): Promise<void> {
    const found = await opened(files, this.current());
    switch (found.kind) {
      case "too large":
        return notify(`That is more than the ${MOST_BYTES >> 20} MiB that can be opened here.`);
      case "not text":
        return notify(`${found.name} cannot be read as text. Save it as UTF-8.`);
      case "several grammars":
        return notify(`Choose one grammar, with the files that it names. Nothing names ${found.names.join(" or ")}.`);
      case "extended":
        this.edited(found.work);
        return this.show(this.hasUnkeptEdits ? found.work : this.shown);
      case "new":
        notify();
        return this.open(found.work);
    }
  }

  private list(): void {
    const groups: Record<string, Work[]> = { Start: [STARTER], "Your drafts": drafts(), ...EXAMPLES };
    const isListed = Object.values(groups).some((works) => works.some((work) => isSame(work, this.shown)));
    const option = (work: Work): HTMLOptionElement => {
      const made = new Option(label(work), undefined, false, isSame(work, this.shown));
      this.listed.set(made, work);
      return made;
    };
    this.listed.clear();
    const filled = Object.entries({ Opened: isListed ? [] : [this.shown], ...groups }).filter(
      ([, works]) => works.length,
    );
    this.menu.replaceChildren(...filled.map(([label, works]) => element("optgroup", { label }, ...works.map(option))));
    find("#forget").hidden = !isDraft(this.shown);
  }
}
