import { type Child, svg } from "../../shared/dom";
import { type Block, box, fitted, minor, text, widthOf } from "./drawing";

export interface Key {
  readonly label: string;
  /** Of its marks, which are drawn from x = 0 and around y = 0. */
  readonly width: number;
  readonly marks: Child[];
}

const lineHeight = 17;
const size = minor["font-size"];

export const colourKey = (label: string, fill: string): Key => ({
  label,
  width: 11,
  marks: [box(0, -5.5, 11, 11, { fill })],
});

export const wordsKey = (label: string): Key => ({ label, width: -4, marks: [] });

/** Keys side by side, on as many lines as they need. */
export function legend(width: number, keys: (Key | false)[]): Block {
  let x = 0;
  let y = lineHeight / 2;
  const marks = keys
    .filter((key) => key !== false)
    .map((key) => {
      const label = fitted(key.label, width - key.width - 4, size);
      const needed = key.width + 4 + widthOf(label, size);
      [x, y] = x > 0 && x + needed > width ? [0, y + lineHeight] : [x, y];
      const transform = `translate(${Math.round(x)},${y})`;
      x += needed + 14;
      return svg("g", { transform }, ...key.marks, text(key.width + 4, 0, label, minor));
    });
  return { height: y + lineHeight / 2, marks };
}
