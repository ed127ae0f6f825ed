// The help, and the link to the work.

import { find } from "../dom.ts";
import { linkTo } from "../work/link.ts";
import type { Work } from "../work/work.ts";
import { notify } from "./notice.ts";

/** Longer links are often cut by mail and chat programs. */
const LONG_LINK = 8_000;

async function share(work: Work): Promise<void> {
  const link = await linkTo(work);
  if (!link) return notify("This is too large for a link. Download the grammar instead.");
  const [field, state] = [find<HTMLInputElement>("#link"), find("#link-state")];
  const caution = link.length > LONG_LINK ? " It is long, and a mail or chat program may cut it." : "";
  field.value = link;
  state.textContent = `Copy it from here.${caution}`;
  find<HTMLDialogElement>("#link-dialog").showModal();
  field.select();
  try {
    await navigator.clipboard.writeText(link);
    state.textContent = `It is copied.${caution}`;
  } catch {
    // The browser may refuse, and the field is selected for that case.
  }
}

export function startDialogs(current: () => Work): void {
  find("#share").onclick = () => share(current());
  find("#show-help").onclick = () => find<HTMLDialogElement>("#help").showModal();
  for (const button of document.querySelectorAll<HTMLElement>("[data-closes]")) {
    button.onclick = () => button.closest("dialog")?.close();
  }
}
