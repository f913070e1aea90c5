// `node build.js SITE [--minify]` adds assets/, licences.txt and lessons/index.json to SITE, a copy of public/, and
// completes its index.html.
// The bundle crate runs it in a copy of this folder, with the bound modules in ../wasm.

import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { argv } from "node:process";

import { build } from "esbuild";

const site = argv[2];

/**
 * Bundles one entry point, and gives a way to find the address of each file that came out.
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} options
 */
async function bundle(entry, options = {}) {
  const { metafile } = await build({
    entryPoints: [entry],
    outdir: join(site, "assets"),
    entryNames: "[name]-[hash]",
    bundle: true,
    minify: argv.includes("--minify"),
    target: ["chrome123", "firefox125", "safari17.5"],
    nodePaths: [resolve("node_modules")],
    loader: { ".wasm": "file", ".woff2": "file" },
    alias: {
      "bound-page": "../wasm/page.js",
      "bound-engine": "../wasm/engine.js",
      "bound-modules": "../wasm",
      "rulesmith-bridge": "./src/bridge.ts",
    },
    ...options,
    metafile: true,
  });
  const names = Object.keys(metafile.outputs).map((path) => basename(path));
  return (/** @type {RegExp} */ pattern) => {
    const name = names.find((each) => pattern.test(each));
    if (!name) throw new Error(`${entry} gave no file like ${pattern}`);
    return name;
  };
}

/** The licences of the packages whose code or fonts are in the bundle. */
function licences() {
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

/** The gallery's index, from each lesson's own description. */
function lessons() {
  const folder = join(site, "lessons");
  return readdirSync(folder)
    .map((name) => ({ name, ...JSON.parse(readFileSync(join(folder, name, "lesson.json"), "utf8")) }))
    .sort((a, b) => a.order - b.order);
}

const worker = await bundle("src/worker.ts", { format: "iife" });
const page = await bundle("src/page.ts", {
  format: "esm",
  define: { WORKER_FILE: JSON.stringify(`./${worker(/\.js$/)}`) },
});
const styles = await bundle("../styles/workbench.css");

const index = join(site, "index.html");
const html = readFileSync(index, "utf8")
  .replace("{script}", page(/\.js$/))
  .replace("{module}", page(/^page.*\.wasm$/))
  .replace("{styles}", styles(/\.css$/));
writeFileSync(index, html);
writeFileSync(join(site, "lessons", "index.json"), JSON.stringify(lessons()));
writeFileSync(join(site, "licences.txt"), licences());
