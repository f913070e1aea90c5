// `node build.js SITE [--release]` adds assets/, the indexes and licences.txt to SITE, a copy of public/, and
// completes its index.html. A release is minified, and has a service worker.
// The bundle crate runs it in a copy of this folder, with the bound modules in ../wasm and the manual in ../docs.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";

import { bundler } from "./build/bundle.js";
import { filesIn, writeContent } from "./build/content.js";
import { licences } from "./build/licences.js";

const site = argv[2];
const isRelease = argv.includes("--release");
const bundle = bundler(site, isRelease);
const content = writeContent(site, "../docs");

/** An engine, and the script of the worker that holds it. @param {string} name */
async function engine(name) {
  const alias = { "bound-engine": `../wasm/${name}.js` };
  const worker = await bundle("src/worker.ts", { format: "iife", entryNames: `${name}-[hash]`, alias });
  return { worker: worker.find(/\.js$/), module: bundle.copy(`../wasm/${name}_bg.wasm`, name) };
}

const whole = await engine("engine");
const core = isRelease ? await engine("core") : whole;
const page = await bundle("src/page.ts", {
  format: "esm",
  splitting: true,
  alias: { "bound-page": "../wasm/page.js", "bound-modules": "../wasm", "rulesmith-bridge": "./src/bridge.ts" },
  define: { BUILD: JSON.stringify({ core, whole, content: content.folder, worksOffline: isRelease }) },
});
const styles = await bundle("../styles/workbench.css");
const [script, module] = [page.find(/^page.*\.js$/), page.find(/^page.*\.wasm$/)];

const index = join(site, "index.html");
const html = readFileSync(index, "utf8")
  .replace("{script}", script)
  .replace("{module}", module)
  .replace("{styles}", styles.find(/\.css$/));
writeFileSync(index, html);
writeFileSync(join(site, "licences.txt"), licences());

if (isRelease) {
  const inAssets = (/** @type {string} */ name) => `assets/${name}`;
  const all = filesIn(join(site, "assets")).map(inAssets);
  const first = [...page.atOnce, module, ...styles.names, core.worker, core.module].map(inAssets).concat(content.first);
  const FILES = JSON.stringify({ script, first, rest: all.filter((name) => !first.includes(name)) });
  await bundle("src/offline/keeper.ts", { format: "iife", outdir: site, entryNames: "sw", define: { FILES } });
}
