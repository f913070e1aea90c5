// What the page needs for folders and pictures. The editor's help itself is in assisting/help.ts.

/** A file to open. One that was found in a folder has that folder's name. */
type Picked = [file: File, folder: string];

async function filesIn(folder: FileSystemDirectoryEntry): Promise<Picked[]> {
  const reader = folder.createReader();
  const picked: Picked[] = [];
  // A reader gives a hundred entries at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return picked;
    for (const entry of entries.filter((it) => it.isFile) as FileSystemFileEntry[]) {
      picked.push([await new Promise<File>((resolve, reject) => entry.file(resolve, reject)), folder.name]);
    }
  }
}

/** The files that were chosen or dropped, and those directly inside each folder. */
export async function pickedFiles(source: FileList | DataTransfer): Promise<Picked[]> {
  if (source instanceof FileList) {
    return [...source].flatMap((file): Picked[] => {
      const path = file.webkitRelativePath.split("/");
      return path.length > 2 ? [] : [[file, path.at(-2) ?? ""]];
    });
  }
  // A transfer can be read only until its event ends, so all of it is taken before the first `await`.
  const found = [...source.items].map((item): Picked[] | Promise<Picked[]> => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) return filesIn(entry as FileSystemDirectoryEntry);
    return file ? [[file, ""]] : [];
  });
  return (await Promise.all(found)).flat();
}

function pictures(): SVGSVGElement[] {
  return [...document.querySelectorAll<SVGSVGElement>('main svg[role="img"]')].filter((it) => it.checkVisibility());
}

/** The names of the pictures that the page shows now. */
export function pictureNames(): string[] {
  return pictures().map((picture) => picture.getAttribute("aria-label") ?? "Picture");
}

/** One of them, as an SVG document. */
export async function picture(place: number): Promise<string> {
  const { standalone } = await import("./assisting/pictures");
  const chosen = pictures()[place];
  if (!chosen) throw new Error("the picture is no longer shown");
  return standalone(chosen);
}
