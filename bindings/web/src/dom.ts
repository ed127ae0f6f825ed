// Making and finding elements. All text goes in as text.

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function find<Kind extends HTMLElement = HTMLElement>(selector: string): Kind {
  const found = document.querySelector<Kind>(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return found;
}

/** Only for the compiler's own HTML, in which every name and word is escaped. */
export function compilersHtml(html: string): DocumentFragment {
  const template = element("template");
  // eslint-disable-next-line no-restricted-properties
  template.innerHTML = html;
  return template.content;
}

/** What stands between backticks is set as code. */
export function inline(text: string): Child[] {
  const parts = text.split("`");
  return parts.length % 2 ? parts.map((part, place) => (place % 2 ? element("code", {}, part) : part)) : [text];
}

/** A message of the compiler. Lines that start with a space are a table. */
export function prose(text: string): HTMLElement[] {
  const blocks = text.match(/(?:^ .*\n?)+|^.+/gm) ?? [];
  return blocks.map((block) =>
    block.startsWith(" ") ? element("pre", {}, block) : element("p", {}, ...inline(block)),
  );
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Lets the arrow keys move among the buttons in a group, which is then one stop for Tab. */
export function moveByArrows(group: HTMLElement, arrived: (button: HTMLButtonElement) => void = () => {}): void {
  group.addEventListener("keydown", (event) => {
    const buttons = [...group.querySelectorAll("button")];
    const at = buttons.findIndex((button) => button === event.target);
    const places: Record<string, number> = {
      ArrowLeft: at - 1,
      ArrowUp: at - 1,
      ArrowRight: at + 1,
      ArrowDown: at + 1,
      Home: 0,
      End: buttons.length - 1,
    };
    const next = buttons[places[event.key] ?? -1];
    if (!next || event.altKey || event.metaKey) return;
    event.preventDefault();
    for (const button of buttons) button.tabIndex = button === next ? 0 : -1;
    next.focus();
    arrived(next);
  });
}
