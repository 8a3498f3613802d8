// What is drawn against true position, besides the levels: the ruler, and lanes of changes, genes and islands.
import { type Child, svg } from "../../shared/dom";
import { whole } from "../../shared/format";
import { categoryColours, changeColours } from "../../shared/palette";
import type { App } from "../app";
import { placeText } from "../data/places";
import type { Feature, Place } from "../data/types";
import { atPlace } from "../view";
import { arrows, describeChange } from "../wording";
import {
  type Block,
  box,
  centred,
  fitted,
  line,
  lineColour,
  minor,
  muted,
  round,
  stack,
  text,
  toEnd,
  widthOf,
} from "./drawing";
import type { Scene } from "./scene";

export class GenomeAxis {
  constructor(
    readonly window: Place,
    readonly left: number,
    readonly right: number,
  ) {}

  /** Held within the window. */
  xOf(position: number): number {
    const share = (position - this.window.start) / (this.window.end - this.window.start);
    return round(this.left + Math.max(0, Math.min(1, share)) * (this.right - this.left));
  }
}

interface Item {
  readonly start: number;
  readonly end: number;
  readonly label: string;
  readonly colour: string;
  readonly link?: (...marks: Child[]) => SVGElement;
}

const laneHeight = 14;
const mostLanes = 4;
const mostLabelled = 40;
const size = minor["font-size"];

export function ruler(axis: GenomeAxis): Block {
  const { chrom, start, end } = axis.window;
  const labelWidth = widthOf(whole(end), size);
  const least = Math.max(1, ((end - start) * 1.5 * labelWidth) / (axis.right - axis.left));
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((times) => times * decade >= least) ?? 10);
  const marks: Child[] = [line(`M${axis.left},0H${axis.right}`, lineColour), laneName(axis, chrom, 13)];
  for (let position = step * Math.ceil((start + 1) / step); position <= end; position += step) {
    // A position as text counts from 1, and its tick is in the middle of its base.
    const x = axis.xOf(position - 0.5);
    const fits = x - labelWidth / 2 > axis.left - 2 && x + labelWidth / 2 < axis.right + 2;
    marks.push(line(`M${x},0v4`, lineColour), fits && text(x, 13, whole(position), { ...minor, ...centred }));
  }
  return { height: 24, marks };
}

export function lanes({ study, view }: App, scene: Scene, axis: GenomeAxis): Block {
  const focusFirst = new Set(scene.focus ? [scene.focus, ...scene.changes] : scene.changes);
  const changes = [...focusFirst].map((change): Item => {
    const there = { ...atPlace(placeText(change)), compare: change.branch };
    return {
      ...change,
      label: `${arrows[change.direction]} ${change.branch}`,
      colour: changeColours[change.direction],
      link: (...marks) => view.svgLink(there, describeChange(change, study.noun), ...marks),
    };
  });
  const dynamic = scene.regions
    .filter((region) => region.dynamic)
    .map((region) => ({ ...region, label: "", colour: categoryColours.fast }));
  return stack(
    lane(axis, "probes", itemsOf(scene.probes, muted)),
    lane(axis, "changes", changes),
    lane(axis, "genes", genesOf(scene.genes)),
    lane(axis, "features", itemsOf(scene.features ?? [], "#6a4c9c")),
    lane(axis, "islands", itemsOf(scene.islands, "#00825f", false)),
    lane(axis, "dynamic", dynamic),
  );
}

const itemsOf = (features: Feature[], colour: string, isNamed = true): Item[] =>
  features.map(([start, end, name]) => ({ start, end, label: isNamed ? name : "", colour }));

/** Overlapping transcripts of one name are one gene. */
function genesOf(transcripts: Feature[]): Item[] {
  const genes: (Item & { end: number })[] = [];
  const lastOf = new Map<string, { end: number }>();
  for (const [start, end, name, strand] of transcripts.toSorted(([one], [other]) => one - other)) {
    const last = lastOf.get(name);
    if (last && last.end >= start) {
      last.end = Math.max(last.end, end);
    } else {
      const gene = {
        start,
        end,
        label: { Plus: `${name} →`, Minus: `← ${name}`, Unknown: name }[strand],
        colour: "#465064",
      };
      genes.push(gene);
      lastOf.set(name, gene);
    }
  }
  return genes;
}

const laneName = (axis: GenomeAxis, name: string, y: number) =>
  text(axis.left - 6, y, fitted(name, axis.left - 6, size), { ...minor, ...toEnd });

/** Items go on the first line that has room for them and their label. The rest share the last line, unlabelled. */
function lane(axis: GenomeAxis, name: string, items: Item[]): Block | false {
  const taken: [from: number, to: number][][] = Array.from({ length: mostLanes }, () => []);
  let lines = 1;
  const marks = items.map((item) => {
    const from = axis.xOf(item.start);
    const to = Math.max(from + 1.5, axis.xOf(item.end));
    const labelWidth = item.label && items.length <= mostLabelled ? widthOf(item.label, size) + 8 : 0;
    const isInside = to - from >= labelWidth;
    const labelX = isInside ? (from + to - labelWidth) / 2 : to + labelWidth <= axis.right ? to : from - labelWidth;
    const span: [number, number] = [Math.min(from, labelX), Math.max(to, labelX + labelWidth)];
    const free = labelWidth ? taken.findIndex((used) => used.every(([a, b]) => b < span[0] || span[1] < a)) : 0;
    const row = free < 0 ? mostLanes : free;
    taken[row]?.push(...(labelWidth ? [span] : []));
    lines = Math.max(lines, row + 1);
    const y = (row + 0.5) * laneHeight;
    const isLabelled = labelWidth > 0 && free >= 0;
    const thickness = isLabelled ? 12 : 7;
    const drawn = [
      box(from, y - thickness / 2, to - from, thickness, {
        fill: item.colour,
        rx: 1,
        "fill-opacity": free < 0 ? 0.45 : 1,
      }),
      isLabelled && text(labelX + 4, y, item.label, { ...minor, fill: isInside ? "#fff" : item.colour }),
    ];
    return item.link && items.length <= mostLabelled ? item.link(...drawn) : svg("g", {}, ...drawn);
  });
  return (
    items.length > 0 && { height: lines * laneHeight + 3, marks: [laneName(axis, name, laneHeight / 2), ...marks] }
  );
}
