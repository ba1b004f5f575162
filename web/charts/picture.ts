// A chart as a file of its own, which says what it shows and whose the data is.
import { themeColour } from '../theme.ts';
import { FONT } from './parts.ts';

const MARGIN_PX = 16;
const LINE_HEIGHT = 1.4;
/** A letter's mean width, as a share of its size, with some to spare. */
const LETTER_WIDTH = 0.56;
/** A PNG has this many pixels for each of the page's, so that it is sharp on a slide. */
const PNG_SCALE = 2;

export interface Caption {
  title: string;
  /** What it is of, how to read it, and what it leaves out. */
  notes: string[];
  credit: string;
}

function element(name: string, attributes: Record<string, string | number>): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  return made;
}

/** SVG breaks no lines by itself. */
function linesOf(text: string, letters: number): string[] {
  return text.match(new RegExp(`\\S.{0,${letters - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
}

function framed(chart: SVGSVGElement, { title, notes, credit }: Caption): SVGElement {
  const { width, height } = chart.getBoundingClientRect();
  const picture = element('svg', { 'font-family': FONT });
  picture.append(element('rect', { width: '100%', height: '100%', fill: themeColour('card') }));
  let y = MARGIN_PX;
  function write(text: string, sizePx: number, style: Record<string, string | number>): void {
    for (const line of linesOf(text, Math.floor(width / (sizePx * LETTER_WIDTH)))) {
      const written = element('text', {
        x: MARGIN_PX,
        y: y + sizePx,
        'font-size': sizePx,
        ...style,
      });
      written.textContent = line;
      picture.append(written);
      y += sizePx * LINE_HEIGHT;
    }
  }
  write(title, 17, { fill: themeColour('text'), 'font-weight': 700 });
  for (const note of notes) write(note, 12, { fill: themeColour('muted') });

  const copy = chart.cloneNode(true) as SVGSVGElement;
  copy.removeAttribute('style');
  for (const [key, value] of Object.entries({ x: MARGIN_PX, y: y + MARGIN_PX / 2, width, height }))
    copy.setAttribute(key, String(value));
  picture.append(copy);
  y += height + MARGIN_PX;
  write(credit, 10, { fill: themeColour('muted') });

  picture.setAttribute('width', String(Math.ceil(width + 2 * MARGIN_PX)));
  picture.setAttribute('height', String(Math.ceil(y + MARGIN_PX)));
  return picture;
}

const svgText = (chart: SVGSVGElement, caption: Caption): string =>
  new XMLSerializer().serializeToString(framed(chart, caption));

export function svgOf(chart: SVGSVGElement, caption: Caption): Blob {
  return new Blob([svgText(chart, caption)], { type: 'image/svg+xml' });
}

export async function pngOf(chart: SVGSVGElement, caption: Caption): Promise<Blob> {
  const image = new Image();
  // The page's content policy allows images from data: but not from blob:.
  image.src = `data:image/svg+xml,${encodeURIComponent(svgText(chart, caption))}`;
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
