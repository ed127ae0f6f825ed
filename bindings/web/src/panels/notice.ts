// What needs saying about the page as a whole. It stays until it is closed or replaced.

import { element, find, prose } from "../dom.ts";

export function notify(text?: string): void {
  const close = element("button", { onclick: () => notify() }, "Close");
  find("#notice").replaceChildren(...(text ? [element("div", {}, ...prose(text)), close] : []));
}
