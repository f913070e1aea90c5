import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** The licences of the packages whose code or fonts are in the bundle. */
export function licences() {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  return Object.keys(packages)
    .filter((folder) => folder && !packages[folder].dev && !folder.includes("esbuild"))
    .flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => /^licen[cs]e/i.test(name))
        .map((name) => `# ${folder.replace("node_modules/", "")}\n\n${readFileSync(join(folder, name))}`),
    )
    .join("\n\n");
}
