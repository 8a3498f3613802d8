import * as Plot from "@observablehq/plot";
import type { ReportData } from "../../generated/report";
import { categoryColours } from "../../shared/palette";
import { compose, fullWidth, ink } from "../charts";
import { figure, table } from "../exhibits";
import { fixed, whole } from "../format";
import { across, branchName, LineageRows } from "../lineage";

export const chromosomes = (report: ReportData) => [branchLengths(report), parameters(report)];

function branchLengths(report: ReportData): HTMLElement {
  const { chromosomes, branches } = report.model;
  const lineage = new LineageRows(report);
  const own = chromosomes.flatMap(({ name, branchLengths }) =>
    branchLengths.map((length, index) => ({ name, length, node: index + 1 })),
  );
  const genome = branches.map(({ length }, index) => ({ name: "genome", length, node: index + 1 }));
  const shortest = 0.01;
  const x = ({ length }: { length: number }) => Math.max(length, shortest);
  const colour = categoryColours.slow;
  const dots = lineage.panel(fullWidth - 240, { type: "log", nice: true, label: "Branch length", tickFormat: "~g" }, [
    Plot.dot(own, { x, y: "node", fill: colour, fillOpacity: 0.7, r: 3.5, title: "name" }),
    Plot.ruleX(genome, { x, ...across(({ node }: { node: number }) => node, 0.4), stroke: ink, strokeWidth: 2 }),
  ]);
  return figure(
    "chromosome-branches",
    "Branch lengths by chromosome",
    "Sites are classified under their own chromosome’s fit; " +
      `the tree and the parameters above are the genome-wide fit. A length below ${shortest} is drawn there.`,
    compose([lineage.tree(240), dots], { "One chromosome": colour, "Whole genome": ink }),
    [...genome, ...own].map(({ name, node, length }) => ({ fit: name, branch: branchName(report, node), length })),
  );
}

function parameters({ model: { chromosomes } }: ReportData): HTMLElement {
  const ordered = chromosomes.filter(({ equilibrium: { u, p, m } }) => u < p && p < m).length;
  return table(
    "chromosome-parameters",
    "Parameters by chromosome",
    `π(u) < π(p) < π(m) on ${whole(ordered)} of ${whole(chromosomes.length)}; in the paper it held on all.`,
    chromosomes.map(({ name, sites, converged, invariantFraction, gammaShape, equilibrium }) => ({
      chrom: name,
      sites,
      converged,
      beta: invariantFraction,
      alpha: gammaShape,
      pi_u: equilibrium.u,
      pi_p: equilibrium.p,
      pi_m: equilibrium.m,
    })),
    {
      Chromosome: (row) => row.chrom + (row.converged === false ? " (not converged)" : ""),
      Sites: (row) => whole(row.sites),
      β: (row) => fixed(row.beta, 3),
      α: (row) => fixed(row.alpha, 2),
      "π(u)": (row) => fixed(row.pi_u, 3),
      "π(p)": (row) => fixed(row.pi_p, 3),
      "π(m)": (row) => fixed(row.pi_m, 3),
    },
  );
}
