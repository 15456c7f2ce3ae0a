// The map as a PNG, with its caption, axes and colour bar. The SVG is redrawn on a canvas, in the page's own font.
import type { FieldMap } from './field-map.ts';
import { contextOf } from './painter.ts';

const LEAST_DENSITY = 2;
const ALIGNMENT: Record<string, CanvasTextAlign> = { start: 'left', middle: 'center', end: 'right' };

function shapeOf(element: SVGGraphicsElement): Path2D {
  const shape = new Path2D(element.getAttribute('d') ?? '');
  if (element instanceof SVGCircleElement) {
    shape.arc(element.cx.baseVal.value, element.cy.baseVal.value, element.r.baseVal.value, 0, 2 * Math.PI);
  }
  return shape;
}

function paintElement(context: CanvasRenderingContext2D, element: SVGGraphicsElement): void {
  const style = getComputedStyle(element);
  const [filled, stroked] = [style.fill !== 'none', style.stroke !== 'none'];
  if (filled) context.fillStyle = style.fill;
  if (stroked) context.strokeStyle = style.stroke;
  context.lineWidth = parseFloat(style.strokeWidth);
  context.lineCap = style.strokeLinecap as CanvasLineCap;
  context.lineJoin = 'round';
  context.setLineDash(style.strokeDasharray.match(/[\d.]+/g)?.map(Number) ?? []);

  if (element instanceof SVGTextElement) {
    const [x, y] = ['x', 'y'].map((name) => Number(element.getAttribute(name)));
    context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    context.textAlign = ALIGNMENT[style.textAnchor];
    if (stroked) context.strokeText(element.textContent, x, y);
    context.fillText(element.textContent, x, y);
  } else {
    if (filled) context.fill(shapeOf(element));
    if (stroked) context.stroke(shapeOf(element));
  }
}

function paintSvg(context: CanvasRenderingContext2D, svg: SVGSVGElement): void {
  for (const element of svg.querySelectorAll<SVGGraphicsElement>('path, circle:not(.reach), text')) {
    const matrix = element.getScreenCTM();
    if (!matrix || element.closest('[display="none"]')) continue;
    context.save();
    context.transform(matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f);
    paintElement(context, element);
    context.restore();
  }
}

/** Breaks a sentence into lines that fit, in the context's font. */
function wrapped(context: CanvasRenderingContext2D, sentence: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of sentence.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && context.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function paintMap(map: FieldMap): HTMLCanvasElement {
  const [whole, plot] = [map.element.getBoundingClientRect(), map.plot.getBoundingClientRect()];
  const density = Math.max(LEAST_DENSITY, devicePixelRatio);
  const canvas = document.createElement('canvas');
  const context = contextOf(canvas);
  const style = getComputedStyle(map.element);
  const em = parseFloat(style.fontSize);
  const [font, leading, indent] = [`${0.87 * em}px ${style.fontFamily}`, 1.3 * em, plot.left - whole.left];
  context.font = font;
  const notes = map.reach.sentences.flatMap((sentence) => wrapped(context, sentence, plot.width));
  canvas.width = Math.round(whole.width * density);
  canvas.height = Math.round((whole.height + (notes.length > 0 ? notes.length + 0.7 : 0) * leading) * density);
  context.fillStyle = style.getPropertyValue('--backdrop');
  context.fillRect(0, 0, canvas.width, canvas.height);

  context.scale(density, density);
  context.font = font;
  context.fillStyle = style.getPropertyValue('--muted');
  notes.forEach((line, index) => context.fillText(line, indent, whole.height + (index + 1) * leading));
  context.translate(-whole.left, -whole.top);
  paintSvg(context, map.frame.element);
  context.beginPath();
  context.rect(plot.left, plot.top, plot.width, plot.height);
  context.clip();
  context.drawImage(map.painter.canvas, plot.left, plot.top, plot.width, plot.height);
  paintSvg(context, map.overlay.element);
  return canvas;
}

/** `paper` gives the frame dark type on white. The page never paints in between, so the screen does not flash. */
export function snapshot(map: FieldMap, paper: boolean): Promise<Blob | null> {
  map.element.classList.toggle('on-paper', paper);
  const canvas = paintMap(map);
  map.element.classList.remove('on-paper');
  return new Promise((resolve) => canvas.toBlob(resolve, 'image/png'));
}
