/** A string becomes a text node, so nothing in a graph is ever read as markup. */
export type Content = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number>>;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...content: (Content | Content[])[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, content.flat());
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...content: (Content | Content[])[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, content.flat());
}

export function button(attributes: Attributes, onClick: () => void, ...content: Content[]): HTMLElement {
  const element = html("button", { type: "button", ...attributes }, content);
  element.addEventListener("click", onClick);
  return element;
}

function filled<T extends Element>(element: T, attributes: Attributes, content: readonly Content[]): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const part of content) if (part) element.append(part);
  return element;
}

const ROWS_AT_ONCE = 100;

/** A list that shows more of its rows on demand. */
export function pagedList<T>(items: readonly T[], row: (item: T) => Content): HTMLElement {
  const list = html("ul", {});
  const showFrom = (start: number) => {
    const end = start + ROWS_AT_ONCE;
    list.append(...items.slice(start, end).map((item) => html("li", {}, row(item))));
    if (end >= items.length) return;
    const showRest = () => {
      more.remove();
      showFrom(end);
    };
    const more = html("li", {}, button({ class: "more" }, showRest, `${items.length - end} more…`));
    list.append(more);
  };
  showFrom(0);
  return list;
}
