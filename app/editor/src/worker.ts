import { decode, initSync, run } from "bound-engine";

/** The page compiles the engine once, so a new worker starts at once and shares the optimised code. */
type Job = { module: WebAssembly.Module } & ({ request: string } | { bytes: Uint8Array });

globalThis.onmessage = ({ data: job }: MessageEvent<Job | { compile: string }>) => {
  if ("compile" in job) {
    WebAssembly.compileStreaming(fetch(job.compile))
      .then((module) => postMessage(module))
      .catch((error) => postMessage(String(error)));
    return;
  }
  try {
    initSync({ module: job.module });
    if ("request" in job) run(job.request);
    else decode(job.bytes);
  } catch (error) {
    // A trap: a stack overflow, a failed allocation, or a panic, whose own message has gone ahead of this.
    postMessage(JSON.stringify({ failed: String(error) }));
  }
};
