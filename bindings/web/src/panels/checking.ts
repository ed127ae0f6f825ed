// Keeps messages and verdicts in step with the grammar. Mistakes show at once, and the slow check follows a pause.

import type { EditorView } from "@codemirror/view";
import { Lane } from "../compiler/lane.ts";
import type { Findings, Source, Verdict } from "../compiler/protocol.ts";
import { find } from "../dom.ts";
import { setVerdicts } from "../editor/verdicts.ts";
import { showMessages, tally } from "./messages.ts";

const PAUSE_MS = 200;

export class Checking {
  private readonly lanes = { reading: new Lane(), analysing: new Lane() };
  private timer?: number;
  /** Whether the messages on show are from a whole check. They then stay, faded, until the next one. */
  private showsAnalysis = false;

  constructor(
    private readonly view: EditorView,
    private readonly judged: (verdicts: Verdict[]) => void,
  ) {}

  /** For a grammar that has nothing to do with the last one. */
  reset(): void {
    showMessages(this.view, []);
    this.showsAnalysis = false;
    this.judged([]);
  }

  async refresh(source: Source): Promise<void> {
    clearTimeout(this.timer);
    this.lanes.analysing.cancel();
    this.setState("checking", "Checking…");
    const reply = await this.lanes.reading.ask(source, "read", {});
    if (!reply) return;
    if (reply.failure) return this.setState("failed", reply.failure.message);
    if (reply.answer.hasErrors) return this.show(reply.answer);
    if (!this.showsAnalysis) showMessages(this.view, reply.answer.annotations);
    this.timer = window.setTimeout(() => void this.analyse(source), PAUSE_MS);
  }

  private async analyse(source: Source): Promise<void> {
    const reply = await this.lanes.analysing.ask(source, "analyse", {});
    if (reply?.failure) this.setState("failed", reply.failure.message);
    else if (reply) this.show(reply.answer);
  }

  private show({ annotations, verdicts }: Findings): void {
    showMessages(this.view, annotations);
    this.showsAnalysis = verdicts.length > 0;
    this.setState(this.showsAnalysis ? "checked" : "mistaken", tally(annotations));
    // While a line is half typed, the old verdicts stay, faded, so that the text does not jump.
    if (!this.showsAnalysis) return;
    this.view.dispatch({ effects: setVerdicts.of(verdicts) });
    this.judged(verdicts);
  }

  private setState(state: "checking" | "mistaken" | "checked" | "failed", status: string): void {
    find("main").dataset.grammar = state;
    find("#status").textContent = status;
  }
}
