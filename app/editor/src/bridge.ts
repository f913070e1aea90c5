// All that the Rust page imports.

export { Editor } from "./editor";
export { EngineWorker } from "./engine";
export { contentAddress, keepAllFiles, keepFirstFiles } from "./offline";
export { call, copy, JobStream, pack, randomToken, unpack } from "./server";
export * from "./assisting";
export * from "./classes";
