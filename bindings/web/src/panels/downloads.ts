// The grammar, its results and its exports as files.

import { Lane } from "../compiler/lane.ts";
import type { ExportFormat, Failure } from "../compiler/protocol.ts";
import { element, find, moveByArrows } from "../dom.ts";
import { type Work, sourceOf } from "../work/work.ts";
import { notify } from "./notice.ts";

const ENTRIES: [ending: ExportFormat | "phon" | "tsv", title: string][] = [
  ["phon", "Grammar"],
  ["tsv", "Results"],
  ["html", "Report"],
  ["svg", "Picture of the whole machine"],
  ["dot", "Picture for Graphviz"],
  ["pfst", "Machine for phonc"],
  ["att", "Machine for foma, HFST and OpenFst"],
  ["syms", "Its symbols, for OpenFst"],
  ["json", "Machine as JSON"],
];

function save(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function row(...cells: string[]): string {
  return cells.map((cell) => (/["\t]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join("\t") + "\n";
}

function refuse(name: string, { kind, message }: Failure): void {
  notify(`There is no ${name}: ${kind === "grammar" ? "the grammar has an error." : message}`);
}

export function startDownloads(current: () => Work): void {
  const menu = find("#downloads");

  const download = async (ending: (typeof ENTRIES)[number][0]): Promise<void> => {
    const work = current();
    const name = `${work.name}.${ending}`;
    menu.hidePopover();
    if (ending === "phon") return save(name, work.grammar);
    notify(`Making ${name}…`);
    // Each has a lane of its own, so that a second download does not end the first.
    const lane = new Lane();
    if (ending === "tsv") {
      const words = work.words.split("\n").flatMap((line) => line.trim() || []);
      const reply = await lane.ask(sourceOf(work), "map", { words });
      if (reply?.failure) refuse(name, reply.failure);
      if (reply?.answer) {
        const rows = reply.answer.results.map(({ output }, place) => row(words[place] ?? "", output ?? "<?>"));
        save(name, row("underlying", "surface") + rows.join(""));
        const bad = reply.answer.results.filter(({ error }) => error).length;
        notify(bad ? `${name} has \`<?>\` for the words without a result: ${bad} of ${words.length}.` : undefined);
      }
    } else {
      const reply = await lane.ask(sourceOf(work), "export", { format: ending });
      if (reply?.failure) refuse(name, reply.failure);
      else if (reply) {
        save(name, reply.attachment);
        notify(reply.answer.join("\n"));
      }
    }
    lane.stop();
  };

  const button = ([ending, title]: (typeof ENTRIES)[number], place: number): HTMLElement => {
    const properties = { onclick: () => download(ending), autofocus: !place };
    return element("button", properties, title, " ", element("small", {}, `.${ending}`));
  };
  menu.append(...ENTRIES.map(button));
  moveByArrows(menu);
}
