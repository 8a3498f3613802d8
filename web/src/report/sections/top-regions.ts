import * as Plot from "@observablehq/plot";
import type { CellTypeEntry, ReportData, SupportingChange, TopRegion } from "../../generated/report";
import { at, distinct } from "../../shared/lists";
import { categoryColours, imputedStateColours, stateColours } from "../../shared/palette";
import { compose, fullWidth } from "../charts";
import { stateLetters } from "../counts";
import { viewerLink } from "../dom";
import { figure, table } from "../exhibits";
import { absent, counted, nearestGene, whole } from "../format";
import { across, LineageRows } from "../lineage";

/** Such as "loss in CLP; gain in MEP, ERY?". */
function supportInWords(changes: SupportingChange[], cellTypes: CellTypeEntry[]): string {
  const nameOf = ({ branch, alternative }: SupportingChange) =>
    at(cellTypes, branch).name + (alternative === null ? "" : "?");
  const losses = distinct(changes.filter(({ delta }) => delta <= 0).map(nameOf));
  const gains = distinct(changes.filter(({ delta }) => delta > 0).map(nameOf));
  const phrases = [
    losses.length > 0 && `loss in ${losses.join(", ")}`,
    gains.length > 0 && `gain in ${gains.join(", ")}`,
  ];
  return phrases.filter(Boolean).join("; ") || "no";
}

export function topRegions({ regions, cellTypes, changes, inputs: { annotation } }: ReportData): HTMLElement {
  return table(
    "top-regions",
    "The top dynamic regions",
    "Ranked as the paper chose its example: by the share of fast sites, then by length." +
      (changes
        ? " The reads support a region if the count model finds an overlapping change at q ≤ " +
          `${changes.maxQValue}; “?” marks one that another branch would explain about as well.`
        : ""),
    regions.top.map((region) => ({
      name: region.name,
      position: region.position,
      length: region.length,
      sites: region.sites,
      fast_sites: region.fastSites,
      gene: region.gene,
      gene_distance: region.geneDistance,
      island: region.island,
      support: region.support && supportInWords(region.support, cellTypes),
    })),
    {
      Region: (row) => viewerLink(row.position),
      "Length (bp)": (row) => whole(row.length),
      "Fast sites": (row) => `${row.fast_sites} of ${row.sites}`,
      Gene: !!annotation.Genes && nearestGene,
      Island: !!annotation.Islands && ((row) => row.island?.replace(" ", "\u00a0") ?? absent),
      "Supported by the reads": !!changes && ((row) => row.support),
    },
    ["Gene", "Island", "Supported by the reads"],
  );
}

export function topSites(report: ReportData, region: TopRegion): HTMLElement {
  const sites = report.regions.topSites;
  const cells = sites.flatMap(({ start, category, states, imputed }, column) =>
    states.map((state, node) => ({
      start,
      category,
      column,
      node,
      state: at(stateLetters, state),
      imputed: at(imputed, node),
    })),
  );
  const lineage = new LineageRows(report);
  const tickStep = Math.ceil(sites.length / 24);
  const first = sites[0]?.start ?? 0;
  const x = {
    domain: [-0.5, sites.length - 0.5],
    grid: false,
    label: "CpGs, by bases from the first",
    ticks: sites.map((_, column) => column).filter((column) => column % tickStep === 0),
    tickFormat: (column: number) => `${(sites[column]?.start ?? 0) - first}`,
  };
  const map = lineage.panel(Math.min(fullWidth - 200, 40 + Math.max(180, 34 * sites.length)), x, [
    Plot.rect(cells, {
      x1: (cell) => cell.column - 0.47,
      x2: (cell) => cell.column + 0.47,
      ...across(({ node }: { node: number }) => node, 0.46),
      fill: (cell: (typeof cells)[number]) => (cell.imputed ? imputedStateColours : stateColours)[cell.state],
    }),
  ]);
  const imputedKeys = Object.entries(imputedStateColours).map(([state, colour]) => [`${state}, imputed`, colour]);
  const byGene = `, ${region.geneDistance ? "near" : "in"} ${region.gene}`;
  return figure(
    "top-region",
    `The top region: ${region.position}${region.gene ? byGene : ""}`,
    "The counterpart of the paper’s figure 5: each cell type’s state at the region’s " +
      `${sites.length < region.sites ? "first " : ""}${counted(sites.length, "CpG")}.`,
    compose([lineage.tree(200), map], { ...stateColours, ...Object.fromEntries(imputedKeys) }),
    cells.map(({ start, category, node, state, imputed }) => ({
      start,
      category: Object.keys(categoryColours)[category] ?? null,
      cell_type: report.cellTypes[node]?.name ?? null,
      state,
      imputed,
    })),
  );
}
