import { create, type Selection } from 'd3';

export type Child = Node | string | null | false;
export type Svg<Element extends SVGElement = SVGGElement> = Selection<Element, undefined, null, undefined>;

/** An element. Strings among its children become text, never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number | undefined> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== null && child !== false));
}

/** Leaves the same text alone, so that screen readers and selections are not disturbed. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** As an attribute, since Firefox has properties such as `ariaLabel` only from version 119. */
export function setAria(element: Element, name: string, value: string | boolean): void {
  element.setAttribute(`aria-${name}`, String(value));
}

export function createSvg(className: string): { svg: Svg<SVGSVGElement>; element: SVGSVGElement } {
  const svg = create('svg').attr('class', className);
  return { svg, element: svg.node() as SVGSVGElement };
}

export function addText(parent: Svg, text: string, [x, y]: readonly number[], className: string): Svg<SVGTextElement> {
  return parent.append('text').attr('class', className).attr('x', x).attr('y', y).text(text);
}

export function addPath(parent: Svg, path: string | null, className: string): Svg<SVGPathElement> {
  return parent.append('path').attr('class', className).attr('d', path);
}

export function addCircle(parent: Svg, [x, y]: readonly number[], radius: number, className: string) {
  return parent.append('circle').attr('class', className).attr('cx', x).attr('cy', y).attr('r', radius);
}

export const polyline = (points: readonly (readonly number[])[]): string =>
  points.map(([x, y], index) => `${index === 0 ? 'M' : 'L'}${x.toFixed(2)},${y.toFixed(2)}`).join('');

export function emptied(group: Svg): Svg {
  group.node()?.replaceChildren();
  return group;
}

let lastId = 0;
export const uniqueId = (): string => `id-${++lastId}`;
