// What wasm-bindgen and build.js provide while the bundle is built.

declare module "bound-page" {
  export default function start(options: { module_or_path: URL }): Promise<unknown>;
}

declare module "bound-engine" {
  export function initSync(options: { module: WebAssembly.Module }): unknown;
  export function run(request: string): void;
  export function decode(bytes: Uint8Array): void;
}

declare module "bound-modules/*" {
  const address: string;
  export default address;
}

/** The names, within assets/, of an engine and of the script of the worker that holds it. */
interface EngineFiles {
  module: string;
  worker: string;
}

declare const BUILD: { core: EngineFiles; whole: EngineFiles; content: string; worksOffline: boolean };
