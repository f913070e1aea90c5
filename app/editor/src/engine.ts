import address from "bound-modules/engine_bg.wasm";

let compiled: Promise<WebAssembly.Module> | undefined;

/** The engine, compiled once for all workers. A failed download is tried again the next time. */
function engine(): Promise<WebAssembly.Module> {
  compiled ??= WebAssembly.compileStreaming(fetch(new URL(address, import.meta.url))).catch((error) => {
    compiled = undefined;
    throw error;
  });
  return compiled;
}

/** A worker that holds the engine. Every reply, a failure to load included, is a `WorkerReply` as JSON. */
export class EngineWorker {
  readonly #worker = new Worker(new URL(WORKER_FILE, import.meta.url));
  #onReply: (json: string) => void;

  constructor(onReply: (json: string) => void) {
    this.#onReply = onReply;
    this.#worker.onmessage = ({ data }) => this.#onReply(data);
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#failToLoad();
    };
  }

  run(request: string): void {
    this.#send({ request });
  }

  decode(bytes: Uint8Array): void {
    this.#send({ bytes });
  }

  /** Ends the worker. A busy one may run on for a moment, but nothing more is heard from it. */
  end(): void {
    this.#onReply = () => undefined;
    this.#worker.terminate();
  }

  #send(job: object): void {
    engine()
      .then((module) => this.#worker.postMessage({ module, ...job }))
      .catch(() => this.#failToLoad());
  }

  #failToLoad(): void {
    const failed = "the engine could not be downloaded; check the connection, or reload the page";
    this.#onReply(JSON.stringify({ failed }));
  }
}
