export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Program text in a message stands between backticks. */
export function prose(message: string): HTMLElement {
  return element("span", {}, ...message.split("`").map((part, index) => element(index % 2 ? "code" : "span", {}, part)));
}
