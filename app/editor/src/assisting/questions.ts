// The help's own worker, and the parts of the protocol that it uses.

import { EngineWorker } from "../engine";
import type { Location } from "../places";

export type Place = Location & { file: string };

export interface Mention {
  location: Place;
  statement: string;
}

export interface Description {
  name: string;
  location: Place;
  summary: string;
  comment: string | null;
  definitions: Mention[];
  uses: Mention[];
  definition_count: number;
  use_count: number;
}

export interface Report {
  files?: { name: string; text: string }[];
  summary?: string;
  completions?: { replaces: Place; options: { text: string; arguments: string[]; detail: string }[] };
  description?: Description;
  /** Why there is no answer. */
  refusal?: string;
}

interface Outcome extends Report {
  kind: string;
  seconds: number;
  diagnostics: { message: string; location: Place | null }[];
  limit: { message: string } | null;
}

function reportOf(outcome: Outcome): Report {
  if (outcome.kind === "assisting") return outcome;
  const { message, location } = outcome.diagnostics[0] ?? { message: outcome.limit?.message, location: null };
  return { refusal: location ? `${message} (${location.file}:${location.line})` : message };
}

/** Puts one question at a time to a worker that nothing else uses. */
export class Questions {
  #worker?: EngineWorker;
  #answer?: (report: Report) => void;
  #last: Promise<unknown> = Promise.resolve();

  /** `request` is called when the worker is free, and gives nothing if the question has lapsed by then. */
  ask(request: () => object | undefined): Promise<Report> {
    const report = this.#last.then(() => this.#send(request()));
    this.#last = report.catch(() => undefined);
    return report;
  }

  #send(request: object | undefined): Promise<Report> | Report {
    if (!request) return {};
    return new Promise((resolve) => {
      this.#answer = resolve;
      this.#worker ??= new EngineWorker((json) => this.#hear(JSON.parse(json)));
      this.#worker.run(JSON.stringify(request));
    });
  }

  #hear({ outcome, failed }: { outcome?: Outcome; failed?: string }): void {
    if (!outcome && failed === undefined) return;
    // A worker never gives memory back, so one that may have used much is let go.
    if (!outcome || outcome.seconds > 2) {
      this.#worker?.end();
      this.#worker = undefined;
    }
    this.#answer?.(outcome ? reportOf(outcome) : { refusal: failed });
  }
}
