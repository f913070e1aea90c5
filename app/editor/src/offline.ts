// Has the browser keep the workbench, so that it works offline after one visit.

import { coreLoaded } from "./engine";

/** The address of a file of the lessons, the course or the manual. */
export function contentAddress(path: string): string {
  return BUILD.content + path;
}

let registered: Promise<ServiceWorker | null> | undefined;

/** Keeps what the page has fetched already, which costs no further download. */
export function keepFirstFiles(): Promise<ServiceWorker | null> {
  registered ??= coreLoaded()
    .then(async () => {
      // Browsers have service workers only for HTTPS and for localhost.
      if (!BUILD.worksOffline || !(await navigator.serviceWorker?.register(new URL("sw.js", document.baseURI)))) return null;
      return (await navigator.serviceWorker.ready).active;
    })
    .catch(() => null);
  return registered;
}

/** Fetches and keeps all the rest. Gives whether everything is now kept. */
export async function keepAllFiles(): Promise<boolean> {
  const keeper = await keepFirstFiles();
  if (!keeper) return false;
  const { port1, port2 } = new MessageChannel();
  keeper.postMessage("keep all", [port2]);
  return new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data === true)));
}
