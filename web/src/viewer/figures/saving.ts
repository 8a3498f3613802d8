import { saveButton } from "../../shared/save";
import type { Study } from "../data/study";
import { box, figure, gap, paragraph, stack } from "./drawing";

const margin = 12;

/** Saves a figure for a paper: under its title and caption, on white, and without its links. */
export function svgButton(study: Study, name: string, shown: SVGSVGElement, title: string, caption: string) {
  const { dataset } = study;
  const source = `${dataset.name}, ${dataset.genome}${dataset.simulated ? ". SIMULATED data" : ""}.`;
  const legend = [caption, source, ...dataset.warnings.map((text) => `WARNING: ${text}`)].join(" ");
  return saveButton(`${dataset.name}-${name}`.replace(/[^\p{L}\d.+-]+/gu, "_"), "svg", "image/svg+xml", () => {
    const width = shown.width.baseVal.value;
    const drawing = { height: shown.height.baseVal.value, marks: [...shown.cloneNode(true).childNodes] };
    const body = stack(paragraph(title, width, 15, 700), paragraph(legend, width), gap(8), drawing);
    const [fullWidth, height] = [width + 2 * margin, Math.ceil(body.height) + 2 * margin];
    const paper = box(-margin, -margin, fullWidth, height, { fill: "#fff" });
    const saved = figure(title, fullWidth, { height, marks: [paper, ...body.marks] });
    saved.setAttribute("viewBox", `${-margin} ${-margin} ${fullWidth} ${height}`);
    for (const part of saved.querySelectorAll(".target, title")) {
      part.remove();
    }
    for (const link of saved.querySelectorAll("a")) {
      link.replaceWith(...link.childNodes);
    }
    return new XMLSerializer().serializeToString(saved);
  });
}
