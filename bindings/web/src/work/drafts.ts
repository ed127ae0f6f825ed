// Work that is kept in the browser.
//
// An example, link or file becomes a draft when it is first edited, so opening one never replaces anything. Each tab
// remembers what it shows. If two tabs edit one draft, the later goes on in a copy.

import { type Work, asWork } from "./work.ts";

const DRAFT = "phonc.draft.";
const SHOWN = "phonc.shown";

export interface Draft extends Work {
  key: string;
  /** In milliseconds since 1970. */
  edited: number;
}

/** Storage may be forbidden, full, or hold something else. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function stored(key: string): Draft | undefined {
  return attempt(() => {
    const found = JSON.parse(localStorage.getItem(key) ?? "") as { edited: unknown };
    const work = asWork(found);
    return work && { ...work, key, edited: Number(found.edited) || 0 };
  });
}

/** The latest first. */
export function drafts(): Draft[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const found = keys.flatMap((key) => (key.startsWith(DRAFT) && stored(key)) || []);
  return found.sort((one, other) => other.edited - one.edited);
}

export function isDraft(work: Work): work is Draft {
  return "key" in work;
}

export function rememberShown(work: Work): void {
  attempt(() => sessionStorage.setItem(SHOWN, JSON.stringify(isDraft(work) ? work.key : work)));
}

/** What this tab showed before a reload, or else the latest draft. */
export function lastShown(): Work | undefined {
  const shown = attempt(() => JSON.parse(sessionStorage.getItem(SHOWN) ?? "") as unknown);
  return (typeof shown === "string" ? stored(shown) : asWork(shown)) ?? drafts()[0];
}

/** Keeps the `edited` form of what was `shown`. Gives `undefined` if the browser will not. */
export function keep(shown: Work, edited: Work): Draft | undefined {
  const current = isDraft(shown) ? stored(shown.key) : undefined;
  const isOwn = current?.grammar === shown.grammar && current.words === shown.words;
  const key = isOwn ? current.key : DRAFT + crypto.getRandomValues(new Uint32Array(2)).join("-");
  const draft = { ...edited, key, edited: Date.now() };
  return attempt(() => {
    localStorage.setItem(key, JSON.stringify(draft));
    rememberShown(draft);
    return draft;
  });
}

export function forget({ key }: Draft): void {
  attempt(() => localStorage.removeItem(key));
}
