// The lessons, the course and the manual, in a folder that is named after all that it holds. So a page never
// reads those of another release.

import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

import { hash } from "./bundle.js";

/** The paths of all files below a folder, with `/` between their parts. @param {string} folder */
export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => statSync(join(folder, path)).isFile())
    .map((path) => path.replaceAll("\\", "/"))
    .sort();
}

/** @param {string} folder */
function foldersIn(folder) {
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return names.filter((name) => statSync(join(folder, name)).isDirectory());
}

/** @param {string} folder @param {string[]} names */
function texts(folder, names) {
  return names.map((name) => ({ name, text: readFileSync(join(folder, name), "utf8") }));
}

/**
 * Gives the folder's address, and those of the files that a first visit reads.
 * @param {string} site
 * @param {string} docs
 */
export function writeContent(site, docs) {
  /** @type {{name: string, order: number, files: string[]}[]} */
  const lessons = foldersIn(join(site, "lessons"))
    .map((name) => ({ name, ...JSON.parse(readFileSync(join(site, "lessons", name, "lesson.json"), "utf8")) }))
    .sort((a, b) => a.order - b.order);
  const course = foldersIn(join(site, "course")).map((name) => {
    const folder = join(site, "course", name);
    return { name, files: texts(folder, filesIn(folder)) };
  });
  const pathsOf = (/** @type {typeof lessons[0]} */ { name, files }) => files.map((file) => `lessons/${name}/${file}`);
  const files = [
    { name: "lessons/index.json", text: JSON.stringify(lessons) },
    { name: "course/index.json", text: JSON.stringify(course) },
    { name: "manual.json", text: JSON.stringify(texts(docs, filesIn(docs).filter((name) => name.endsWith(".md")))) },
    ...texts(site, lessons.flatMap(pathsOf)),
  ];
  const folder = `assets/content-${hash([JSON.stringify(files)])}/`;
  for (const { name, text } of files) {
    mkdirSync(dirname(join(site, folder, name)), { recursive: true });
    writeFileSync(join(site, folder, name), text);
  }
  // Scripts find the lessons at an address that stays.
  writeFileSync(join(site, files[0].name), files[0].text);
  return { folder, first: [files[0].name, ...pathsOf(lessons[0])].map((name) => folder + name) };
}
