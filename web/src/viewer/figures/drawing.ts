// What all figures are made of. Looks are attributes, not style sheets, so a saved figure is the one on the screen.
import { type Child, svg } from "../../shared/dom";

type Attributes = Record<string, string | number>;

export const ink = "#1c2733";
export const muted = "#55616e";
export const lineColour = "#8a96a3";
export const faint = "#e3e7eb";
export const amber = "#a65300";

export const fontFamily = "Helvetica, Arial, 'Liberation Sans', sans-serif";
export const fontSize = 12;
export const minor = { "font-size": 11, fill: muted };
export const bold = { "font-weight": 700 };
export const toEnd = { "text-anchor": "end" };
export const centred = { "text-anchor": "middle" };

/** A part of a figure, drawn from y = 0. */
export interface Block {
  readonly height: number;
  readonly marks: Child[];
}

export const gap = (height: number): Block => ({ height, marks: [] });

export const round = (pixels: number) => Math.round(10 * pixels) / 10;

/** @param y The middle of the line. */
export const text = (x: number, y: number, content: Child, looks: Attributes = {}) =>
  svg("text", { x: round(x), y: round(y + 0.35 * Number(looks["font-size"] ?? fontSize)), ...looks }, content);

export const box = (x: number, y: number, width: number, height: number, looks: Attributes, ...children: Child[]) =>
  svg("rect", { x: round(x), y: round(y), width: round(width), height: round(height), ...looks }, ...children);

export const line = (d: string, stroke: string, looks: Attributes = {}) =>
  svg("path", { d, stroke, fill: "none", ...looks });

/** For the pointer and the keyboard alone; a saved figure leaves it out. */
export const target = (x: number, y: number, width: number, height: number) =>
  box(x, y, width, height, { class: "target", fill: "transparent" });

export function dotPath(x: number, y: number, radius: number): string {
  const half = `a${radius},${radius} 0 1 0`;
  return `M${round(x - radius)},${round(y)}${half} ${2 * radius},0${half} ${-2 * radius},0`;
}

/** Drawn, since not every font has the sign. */
export const warningSign = (x: number, y: number, reason = "") =>
  svg(
    "g",
    { class: "doubt", transform: `translate(${round(x)},${round(y)})` },
    reason !== "" && svg("title", {}, reason),
    svg("path", { d: "M0,-6L6.5,5H-6.5Z", fill: "#ffd27a", stroke: amber, "stroke-linejoin": "round" }),
    line("M0,-2.5V1.3M0,2.4V3.8", ink, { "stroke-width": 1.3 }),
  );

const ruler = document.createElement("canvas").getContext("2d");

export function widthOf(content: string, size = fontSize, weight = 400): number {
  if (!ruler) {
    return 0.6 * size * content.length;
  }
  ruler.font = `${weight} ${size}px ${fontFamily}`;
  return ruler.measureText(content).width;
}

/** Shortened in the middle if need be, since names often differ only at their ends. */
export function fitted(content: string, width: number, size = fontSize, weight = 400): string {
  const letters = [...content];
  let shown = content;
  for (let kept = Math.min(letters.length - 1, 80); kept > 1 && widthOf(shown, size, weight) > width + 0.5; kept--) {
    shown = `${letters.slice(0, Math.ceil(kept / 2)).join("")}…${letters.slice(-Math.floor(kept / 2)).join("")}`;
  }
  return shown;
}

export function paragraph(content: string, width: number, size = fontSize, weight = 400): Block {
  const lines: string[] = [];
  for (const word of content.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    const fits = lines.length > 0 && widthOf(longer, size, weight) <= width;
    lines.splice(fits ? -1 : lines.length, 1, fits ? longer : word);
  }
  const looks = { "font-size": size, "font-weight": weight };
  const lineHeight = 1.4 * size;
  return {
    height: lines.length * lineHeight,
    marks: lines.map((words, row) => text(0, (row + 0.5) * lineHeight, words, looks)),
  };
}

/** One under another. */
export function stack(...blocks: (Block | false)[]): Block {
  let height = 0;
  const marks = blocks
    .filter((block) => block !== false)
    .map((block) => {
      const placed = svg("g", { transform: `translate(0,${round(height)})` }, ...block.marks);
      height += block.height;
      return placed;
    });
  return { height, marks };
}

export function figure(label: string, width: number, { height, marks }: Block): SVGSVGElement {
  const size = { width: Math.floor(width), height: Math.ceil(height) };
  const looks = { "font-family": fontFamily, "font-size": fontSize, fill: ink };
  return svg("svg", { ...size, ...looks, class: "figure", role: "group", "aria-label": label }, ...marks);
}
