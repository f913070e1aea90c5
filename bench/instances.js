// Seeded instances for the encodings. Each function returns facts as text.

/** @typedef {(low: number, high: number) => number} Draw A whole number from `low` to `high`. */

/** Park and Miller's generator. @param {number} seed @returns {Draw} */
export function dice(seed) {
  let state = seed;
  return (low, high) => {
    state = (state * 48271) % 2147483647;
    return low + (state % (high - low + 1));
  };
}

/** @param {number} count @param {(number: number) => string} line Called with 1 to `count`. */
function lines(count, line) {
  return Array.from({ length: count }, (_, place) => `${line(place + 1)}\n`).join("");
}

/** @param {Draw} draw @param {number} vertices @param {number} edges */
export function graph(draw, vertices, edges) {
  return lines(edges, () => {
    const from = draw(0, vertices - 1);
    return `edge(${from},${(from + draw(1, vertices - 1)) % vertices}).`;
  });
}

/** @param {Draw} draw @param {number} towns */
export function roads(draw, towns) {
  return lines(towns, (from) => lines(towns, (to) => (from === to ? "" : `road(${from},${to},${draw(1, 99)}).`)));
}

/** Values follow weights closely, which makes the search hard. @param {Draw} draw @param {number} count */
export function items(draw, count) {
  const item = (/** @type {number} */ name) => {
    const weight = draw(20, 120);
    return `item(${name},${weight},${weight + draw(5, 30)}).`;
  };
  return `capacity(${35 * count}).\n${lines(count, item)}`;
}

/** @param {Draw} draw @param {number} people @param {number} horizon */
export function trace(draw, people, horizon) {
  const activities = ["walking", "walking", "active", "inactive", "running"];
  const life = (/** @type {number} */ person) => {
    let text = "";
    for (let from = 0, to = 0; from < horizon; from = to + 1) {
      to = Math.min(horizon - 1, from + draw(20, 150));
      text += `segment(p${person},${activities[draw(0, 4)]},${draw(0, 50)},${from},${to}).\n`;
    }
    return text;
  };
  return `horizon(${horizon}).\n${lines(people, life)}`;
}

/** @param {Draw} draw @param {number} existential @param {number} universal @param {number} terms */
export function formula(draw, existential, universal, terms) {
  const variable = (/** @type {number} */ place) =>
    place === 1 ? `x(${draw(1, existential)})` : `y(${draw(1, universal)})`;
  const literals = lines(terms, (term) => lines(4, (place) => `literal(${term},${variable(place)},${draw(0, 1)}).`));
  return `exists(x(1..${existential})). forall(y(1..${universal})). term(1..${terms}).\n${literals}`;
}

/** Three quarters of the examples are positive. @param {Draw} draw @param {number} rules @param {number} examples */
export function coverage(draw, rules, examples) {
  const positives = Math.floor(0.75 * examples);
  const rule = (/** @type {number} */ name) =>
    `size(${name},${draw(2, 5)}).\n${lines(6, () => `covers(${name},${draw(1, examples)}).`)}`;
  return `positive(1..${positives}). negative(${positives + 1}..${examples}).\n${lines(rules, rule)}`;
}

/** The goal is the tower with its two lowest blocks swapped. @param {number} height */
export function tower(height) {
  const below = (/** @type {number} */ block) => (block === 1 ? "table" : block - 1);
  const swapped = (/** @type {number | string} */ place) => (place === 1 ? 2 : place === 2 ? 1 : place);
  const facts = (/** @type {number} */ block) =>
    `block(${block}). start(${block},${below(block)}). goal(${swapped(block)},${swapped(below(block))}).`;
  return lines(height, facts);
}

/** @param {Draw} draw @param {number} count */
export function orders(draw, count) {
  return lines(count, (order) => {
    return `order(${order},c${draw(1, count / 10)},${draw(1, 1000)}).${draw(0, 1) ? ` paid(${order}).` : ""}`;
  });
}
