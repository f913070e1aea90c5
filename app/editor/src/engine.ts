// The engine comes in two sizes. The core is all that a first result needs, and hands anything else to the whole.

/** The core's reply to a request that it has no code for. */
const ABSENT = JSON.stringify("absent");

const compiled = new Map<string, Promise<WebAssembly.Module>>();
let preferred: EngineFiles = BUILD.core;

const asset = (name: string): URL => new URL(`assets/${name}`, document.baseURI);

/** The whole engine may arrive while the person types, and taking in its bytes would hold up the page. */
function compileInWorker(files: EngineFiles): Promise<WebAssembly.Module> {
  const worker = new Worker(asset(files.worker));
  worker.postMessage({ compile: asset(files.module).href });
  return new Promise<WebAssembly.Module>((resolve, reject) => {
    worker.onmessage = ({ data }) => (data instanceof WebAssembly.Module ? resolve(data) : reject(new Error(data)));
    worker.onerror = worker.onmessageerror = (event: Event) => {
      event.preventDefault();
      reject(new Error("the worker failed"));
    };
  }).finally(() => worker.terminate());
}

/** An engine, compiled once for all workers. A failed download is tried again the next time. */
function compile(files: EngineFiles): Promise<WebAssembly.Module> {
  const begin = () => (files === BUILD.core ? WebAssembly.compileStreaming(fetch(asset(files.module))) : compileInWorker(files));
  const result =
    compiled.get(files.module) ??
    begin().catch((error) => {
      compiled.delete(files.module);
      throw error;
    });
  compiled.set(files.module, result);
  return result;
}

/** Settles when the core has arrived, or failed to. */
export function coreLoaded(): Promise<unknown> {
  return compile(BUILD.core).catch(() => undefined);
}

/** A worker that holds the engine. Every reply, a failure to load included, is a `WorkerReply` as JSON. */
export class EngineWorker {
  #started?: { files: EngineFiles; worker: Worker };
  #onReply: (json: string) => void;
  /** The jobs that have not ended, oldest first. */
  #jobs: object[] = [];

  constructor(onReply: (json: string) => void) {
    this.#onReply = onReply;
  }

  run(request: string): void {
    this.#send({ request }, preferred);
  }

  decode(bytes: Uint8Array): void {
    this.#send({ bytes }, preferred);
  }

  /** Ends the worker. A busy one may run on for a moment, but nothing more is heard from it. */
  end(): void {
    this.#onReply = () => undefined;
    this.#stop();
  }

  /** Gives the jobs that it had not ended. */
  #stop(): object[] {
    this.#started?.worker.terminate();
    this.#started = undefined;
    return this.#jobs.splice(0);
  }

  #send(job: object, wanted: EngineFiles): void {
    const started = (this.#started ??= { files: wanted, worker: this.#start(wanted) });
    this.#jobs.push(job);
    compile(started.files).then(
      (module) => {
        if (started.files === BUILD.whole) preferred = BUILD.whole;
        started.worker.postMessage({ module, ...job });
      },
      () => this.#failToLoad(started.worker),
    );
  }

  #start(files: EngineFiles): Worker {
    const worker = new Worker(asset(files.worker));
    worker.onmessage = ({ data }: MessageEvent<string>) => {
      if (worker !== this.#started?.worker) return;
      if (data === ABSENT) return this.#stop().forEach((job) => this.#send(job, BUILD.whole));
      if (!data.startsWith('{"events"')) this.#jobs.shift();
      this.#onReply(data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.#failToLoad(worker);
    };
    return worker;
  }

  #failToLoad(worker: Worker): void {
    if (worker !== this.#started?.worker) return;
    const failed = "the engine could not be downloaded; check the connection, or reload the page";
    this.#stop().forEach(() => this.#onReply(JSON.stringify({ failed })));
  }
}
