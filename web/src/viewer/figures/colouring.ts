import { imputedStateColours, stateColours } from "../../shared/palette";
import type { CellType } from "../data/lineage";
import { commonest, mean, type Sites } from "../data/sites";
import { box, minor, text, toEnd, widthOf } from "./drawing";
import { colourKey, type Key } from "./legend";

/** What the heat map's cells show. A cell is one cell type, or the members of a folded clade. */
export interface Colouring {
  readonly label: string;
  /** What a cell without data shows. */
  readonly unobserved: string;
  fill(sites: Sites, row: number, members: CellType[]): string;
  keys(): Key[];
}

export const states = [
  { name: "unmethylated", colour: stateColours.u, imputed: imputedStateColours.u },
  { name: "partial", colour: stateColours.p, imputed: imputedStateColours.p },
  { name: "methylated", colour: stateColours.m, imputed: imputedStateColours.m },
];

const noValue = "#f1f3f5";

// ColorBrewer's RdYlBu, which colour-blind readers can follow, between the colours of the states.
const ramp = [stateColours.u, "#74add1", "#cfe6ee", "#fdf0b8", "#fdbf6f", "#ec6a43", stateColours.m].map((colour) =>
  [1, 3, 5].map((digit) => Number.parseInt(colour.slice(digit, digit + 2), 16)),
);

const levelColours = Array.from({ length: 101 }, (_, hundredths) => {
  const position = (hundredths / 100) * (ramp.length - 1);
  const [below = [], above = below] = ramp.slice(Math.floor(position));
  const channels = below.map((channel, index) => channel + (position % 1) * ((above[index] ?? 0) - channel));
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, "0")).join("")}`;
});

export const meanOf = (measure: "level" | "estimate", sites: Sites, row: number, members: CellType[]) =>
  mean(members.map((member) => sites.value(`${measure}${member.number}`, row)));

export const isObserved = (sites: Sites, row: number, members: CellType[]) =>
  !Number.isNaN(meanOf("level", sites, row, members));

function byLevel(measure: "level" | "estimate", label: string, unobserved: string): Colouring {
  const steps = levelColours.filter((_, hundredths) => hundredths % 5 === 0);
  return {
    label,
    unobserved,
    fill: (...cell) => levelColours[Math.round(100 * meanOf(measure, ...cell))] ?? noValue,
    keys: () => {
      const left = widthOf(`${label}: 0 0`, minor["font-size"]);
      const scale = steps.map((fill, step) => box(left + 4 * step, -5.5, 4.3, 11, { fill }));
      const marks = [text(0, 0, label, minor), text(left - 4, 0, "0", { ...minor, ...toEnd }), ...scale];
      return [{ label: "1", width: left + 4 * steps.length, marks }];
    },
  };
}

/** By the view's value. */
export const colourings = {
  level: byLevel("level", "Observed level", "no data"),
  estimate: byLevel("estimate", "Estimated level", "no data, so inferred"),
  state: {
    label: "State",
    unobserved: "no data, so imputed",
    fill: (sites, row, members) => {
      const state = states[commonest(members.map((member) => sites.value(`state${member.number}`, row)))];
      return (isObserved(sites, row, members) ? state?.colour : state?.imputed) ?? noValue;
    },
    keys: () => states.map((state) => colourKey(state.name, state.colour)),
  },
} satisfies Record<string, Colouring>;
