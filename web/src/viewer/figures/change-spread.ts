import { svg } from "../../shared/dom";
import { signed } from "../../shared/format";
import { changeColours } from "../../shared/palette";
import type { App } from "../app";
import { placeText } from "../data/places";
import type { Change } from "../data/types";
import { atPlace } from "../view";
import { describeChange, placeTitle } from "../wording";
import {
  type Block,
  box,
  centred,
  dotPath,
  faint,
  line,
  lineColour,
  minor,
  target,
  text,
  toEnd,
  widthOf,
} from "./drawing";

const left = 40;
const height = 150;
const reachOfPointer = 12;

/** Changes along the genome by their size, where clusters and a lopsided chromosome show. */
export function changeSpread({ study, view }: App, changes: Change[], width: number): Block {
  const chromosomes = study.dataset.chromosomes.filter((chromosome) => chromosome.sites > 0);
  const offsets = new Map<string, number>();
  let total = 0;
  for (const { name, length } of chromosomes) {
    offsets.set(name, total);
    total += length;
  }
  const xOf = (chrom: string, position: number) =>
    left + (((offsets.get(chrom) ?? 0) + position) / total) * (width - left - 4);
  const yOf = (delta: number) => 6 + ((1 - delta) / 2) * (height - 12);

  const bands = chromosomes.flatMap(({ name, length }, index) => {
    const [from, to] = [xOf(name, 0), xOf(name, length)];
    const label = name.replace(/^chr/, "");
    return [
      index % 2 === 0 && to - from >= 1 && box(from, 0, to - from, height, { fill: "#f4f6f8" }),
      widthOf(label, 11) + 2 <= to - from && text((from + to) / 2, height + 9, label, { ...minor, ...centred }),
    ];
  });
  const grid = [-1, -0.5, 0, 0.5, 1].flatMap((delta) => [
    line(`M${left},${yOf(delta)}H${width - 4}`, delta ? faint : lineColour),
    text(left - 6, yOf(delta), signed(delta, delta % 1 ? 1 : 0), { ...minor, ...toEnd }),
  ]);
  const points = changes.map((change) => ({ change, x: xOf(change.chrom, change.start), y: yOf(change.delta) }));
  const radius = changes.length > 1000 ? 1.3 : changes.length > 200 ? 2 : 3;
  const dots = Object.entries(changeColours).map(([direction, fill]) => {
    const own = points.filter(({ change }) => change.direction === direction);
    return svg("path", { d: own.map(({ x, y }) => dotPath(x, y, radius)).join(""), fill, "fill-opacity": 0.75 });
  });

  const area = target(0, 0, width, height);
  const tip = area.appendChild(svg("title", {}));
  const changeAt = (event: MouseEvent) => {
    const corner = area.getBoundingClientRect();
    const distances = points.map(({ x, y }) =>
      Math.hypot(corner.left + x - event.clientX, corner.top + y - event.clientY),
    );
    return points[distances.indexOf(Math.min(reachOfPointer, ...distances))]?.change;
  };
  area.addEventListener("mousemove", (event) => {
    const change = changeAt(event);
    tip.textContent = change ? `${placeTitle(change)}\n${describeChange(change, study.noun)}` : "";
    area.classList.toggle("cells", change !== undefined);
  });
  area.addEventListener("click", (event) => {
    const change = changeAt(event);
    if (change) {
      view.go(atPlace(placeText(change)));
    }
  });
  return { height: height + 18, marks: [...bands, ...grid, ...dots, area] };
}
