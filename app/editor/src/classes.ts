// A folder of exercises, picked or dropped.

/** A path, and the bytes of the file there. */
type Found = [string, Uint8Array];

/** No exercise has a larger file, and a folder may hold slides and films beside them. */
const LARGEST = 8 << 20;

/** How deep folders are searched. */
const DEEPEST = 8;

const isHidden = (path: string): boolean => path.split("/").some((name) => name.startsWith("."));

async function read(files: [string, File][]): Promise<Found[]> {
  const wanted = files.filter(([path, file]) => !isHidden(path) && file.size <= LARGEST);
  return Promise.all(wanted.map(async ([path, file]): Promise<Found> => [path, new Uint8Array(await file.arrayBuffer())]));
}

export function pickedFolder(input: HTMLInputElement): Promise<Found[]> {
  const files = Array.from(input.files ?? [], (file): [string, File] => [file.webkitRelativePath || file.name, file]);
  return read(files).finally(() => (input.value = ""));
}

async function walk(entry: FileSystemEntry, depth: number): Promise<[string, File][]> {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((...ends) => (entry as FileSystemFileEntry).file(...ends))]];
  if (entry.name.startsWith(".") || depth > DEEPEST) return [];
  const [reader, found] = [(entry as FileSystemDirectoryEntry).createReader(), [] as [string, File][]];
  // A reader gives a folder's entries in batches.
  for (;;) {
    const batch: FileSystemEntry[] = await new Promise((...ends) => reader.readEntries(...ends));
    if (batch.length === 0) return found;
    for (const inner of batch) found.push(...(await walk(inner, depth + 1)));
  }
}

/** Takes what is dropped on the page, which would otherwise open as new work, until it is ended. */
export class FolderDrops {
  readonly #ending = new AbortController();

  constructor(onDrop: (files: Promise<Found[]>) => void) {
    const take = (event: DragEvent): void => {
      const entries = Array.from(event.dataTransfer?.items ?? [], (item) => item.webkitGetAsEntry()).filter((it) => it !== null);
      if (entries.length === 0) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      window.dispatchEvent(new DragEvent("dragleave"));
      onDrop(Promise.all(entries.map((entry) => walk(entry, 0))).then((files) => read(files.flat())));
    };
    window.addEventListener("drop", take, { capture: true, signal: this.#ending.signal });
  }

  end(): void {
    this.#ending.abort();
  }
}
