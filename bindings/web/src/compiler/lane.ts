// A worker for one kind of question, of which only the latest matters.
//
// WebAssembly cannot be told to stop without shared memory, which a static site cannot turn on. So work that is no
// longer wanted is ended with its worker. Quick work has lanes of its own, and never waits behind slow work.

import wasmUrl from "phonc.wasm?url";
import type { Question, Reply, Source, Topics } from "./protocol.ts";

/** Outdated work gets this long to finish, since a new worker takes time too. */
const PATIENCE_MS = 150;

// Not `compileStreaming`, which needs a server that knows the type of the file.
const compiled: Promise<WebAssembly.Module> = fetch(wasmUrl)
  .then((response) => (response.ok ? response.arrayBuffer() : Promise.reject(new Error(response.statusText))))
  .then((bytes) => WebAssembly.compile(bytes));

interface Job {
  question: Question;
  settle: (reply: Reply | undefined) => void;
}

function crash(message: string): Reply {
  return { failure: { kind: "crash", message } };
}

export class Lane {
  private worker?: Worker;
  private running?: Job & { isSlow: boolean; timer: number };
  private waiting?: Job;

  /** With `reusesGrammar`, slow work goes on while the grammar stays the same, since the next question needs it too. */
  constructor(private readonly reusesGrammar = false) {}

  /** Gives `undefined` if another question is asked before this one is answered. */
  ask<Topic extends keyof Topics>(
    source: Source,
    topic: Topic,
    details: Topics[Topic][0],
  ): Promise<Reply<Topics[Topic][1]> | undefined> {
    return new Promise((settle) => {
      this.running?.settle(undefined);
      this.waiting?.settle(undefined);
      this.waiting = { question: { ...details, source, topic }, settle: settle as Job["settle"] };
      this.advance();
    });
  }

  /** Nothing that was asked is wanted any more. */
  cancel(): void {
    this.running?.settle(undefined);
    this.waiting?.settle(undefined);
    this.waiting = undefined;
    if (this.running?.isSlow) this.stop();
  }

  private advance(): void {
    const { running, waiting } = this;
    if (!waiting) return;
    if (running) {
      const isUseful = this.reusesGrammar && running.question.source.grammar === waiting.question.source.grammar;
      if (!running.isSlow || isUseful) return;
      this.stop();
    }
    const becomeSlow = (): void => {
      job.isSlow = true;
      this.advance();
    };
    const job = { ...waiting, isSlow: false, timer: window.setTimeout(becomeSlow, PATIENCE_MS) };
    [this.running, this.waiting] = [job, undefined];
    compiled
      .then((module) => this.running === job && this.started().postMessage({ module, question: job.question }))
      .catch((error: unknown) => {
        if (this.running === job) this.finish(crash(`The compiler could not be loaded (${String(error)}).`));
      });
  }

  private started(): Worker {
    if (!this.worker) {
      const worker = (this.worker = new Worker(new URL("./worker.ts", import.meta.url)));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => this.worker === worker && this.finish(data);
      worker.onerror = (event) => {
        event.preventDefault();
        if (this.worker !== worker) return;
        const job = this.running;
        this.stop();
        const reason = event.message || "its script could not be loaded";
        job?.settle(crash(`The compiler stopped (${reason}). The phonc command has more memory, and may get further.`));
        this.advance();
      };
    }
    return this.worker;
  }

  private finish(reply: Reply): void {
    clearTimeout(this.running?.timer);
    this.running?.settle(reply);
    this.running = undefined;
    this.advance();
  }

  /** Frees the worker. A later question starts another. */
  stop(): void {
    clearTimeout(this.running?.timer);
    this.worker?.terminate();
    this.worker = this.running = undefined;
  }
}
