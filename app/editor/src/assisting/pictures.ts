// A picture of the page as a file that needs no style sheet.

const INHERITED = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "paint-order",
  "font-family",
  "font-size",
  "font-style",
  "font-weight",
  "text-anchor",
  "dominant-baseline",
  "visibility",
];

/** Writes what the page's styles give each element as that element's own attributes. */
function copyLooks(shown: Element, copy: Element, parent?: CSSStyleDeclaration): void {
  const style = getComputedStyle(shown);
  for (const property of INHERITED) {
    const value = style.getPropertyValue(property);
    if (value === parent?.getPropertyValue(property)) copy.removeAttribute(property);
    else copy.setAttribute(property, value);
  }
  if (style.opacity !== "1") copy.setAttribute("opacity", style.opacity);
  if (style.display === "none") copy.setAttribute("display", "none");
  if (parent && style.translate !== "none") copy.setAttribute("transform", `translate(${style.translate.replaceAll("px", "")})`);
  else if (parent && style.transform !== "none") copy.setAttribute("transform", style.transform);
  for (const name of ["class", "style", "tabindex", "data-node"]) copy.removeAttribute(name);
  [...shown.children].forEach((child, place) => copyLooks(child, copy.children[place] as Element, style));
}

function background(element: Element | null): string {
  if (!element) return "white";
  const colour = getComputedStyle(element).backgroundColor;
  return colour.startsWith("rgba") ? background(element.parentElement) : colour;
}

export function standalone(picture: SVGSVGElement): string {
  const copy = picture.cloneNode(true) as SVGSVGElement;
  copyLooks(picture, copy);
  const { x, y, width, height } = picture.viewBox.baseVal;
  const ground = document.createElementNS(picture.namespaceURI, "rect");
  Object.entries({ x, y, width, height, fill: background(picture), stroke: "none" }).forEach(([name, value]) => ground.setAttribute(name, String(value)));
  copy.prepend(ground);
  const scale = Math.max(1, 320 / width);
  copy.setAttribute("width", String(Math.round(scale * width)));
  copy.setAttribute("height", String(Math.round(scale * height)));
  return `${new XMLSerializer().serializeToString(copy)}\n`;
}
