// The panel that shows either a derivation or a rule.

import { find, moveByArrows } from "../dom.ts";

const TABS = ["derivation", "rule"] as const;
export type Tab = (typeof TABS)[number];

export function showTab(shown: Tab): void {
  for (const tab of TABS) {
    const isShown = tab === shown;
    Object.assign(find(`#${tab}-tab`), { ariaSelected: String(isShown), tabIndex: isShown ? 0 : -1 });
    find(`#${tab}-view`).hidden = !isShown;
  }
}

/** On a narrow screen the panel is far below. */
export function revealTab(tab: Tab): void {
  showTab(tab);
  find("#details").scrollIntoView({ block: "nearest" });
}

export function startTabs(switched: () => void): void {
  for (const tab of TABS) {
    find(`#${tab}-tab`).onclick = () => {
      showTab(tab);
      switched();
    };
  }
  moveByArrows(find("[role=tablist]"), (button) => button.click());
  showTab("derivation");
}
