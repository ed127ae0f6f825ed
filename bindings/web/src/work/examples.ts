// The repository's examples, which are built into the page.

import { type Work, withTestedWords } from "./work.ts";

function works(files: Record<string, string>): Work[] {
  return Object.entries(files).map(([path, text]) => withTestedWords(path.replace(/^.*\/|\.phon$/g, ""), text));
}

export const STARTER: Work = {
  name: "new-grammar",
  grammar: `use ipa

// Rules apply in order. Change this one, or add your own.
rule devoicing: [-sonorant] -> [-voice] / _ #
`,
  words: "ʁad\nʁadəs\ntaːɡ",
  others: {},
};

export const EXAMPLES: Record<string, Work[]> = {
  Languages: works(import.meta.glob("../../../../examples/*.phon", { query: "?raw", import: "default", eager: true })),
  "From the papers": works(
    import.meta.glob("../../../../examples/papers/*.phon", { query: "?raw", import: "default", eager: true }),
  ),
};

export const FIRST_EXAMPLE: Work = EXAMPLES.Languages?.find(({ name }) => name === "turkish") ?? STARTER;
