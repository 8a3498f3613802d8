import type { EnrichmentSection, ReportData, SetResult, TopSet } from "../../generated/report";
import { explainCaveats } from "../../shared/caveats";
import { changeColours } from "../../shared/palette";
import { compose, fullWidth, ink, textWidth } from "../charts";
import { type Child, code, html, needs, paragraph, svg } from "../dom";
import { figure } from "../exhibits";
import { counted, fixed, probability, whole } from "../format";
import { branchName, LineageRows, marginTop, shortened, stripe } from "../lineage";

const treeWidth = 240;
const widestColumn = 34;
const longestLabel = 48;
const slant = Math.PI / 3;
// A mark grows with the logarithm of its q-value, down to this.
const leastLog10 = -15;
const kindNames: Record<string, string> = { Features: "Features", Genes: "Gene sets", Motifs: "Motifs" };

export function enrichment(report: ReportData): Child[] {
  const section = report.enrichment;
  if (!section) {
    return report.changes
      ? [needs("--features, --gene-sets or --motifs", "to see what each branch’s changes have in common.")]
      : [html("p", { class: "notice" }, "Not tested: enrichment needs the count model’s changes.")];
  }
  const tooFew = `fewer than ${section.leastPlaces} places change`;
  if (section.testedContrasts === 0) {
    return [html("p", { class: "notice" }, `Not tested: in every branch and direction, ${tooFew}.`)];
  }
  const untested = 2 * (report.cellTypes.length - 1) - section.testedContrasts;
  return [
    paragraph(
      "Each branch’s gains, and its losses, are compared with places that could have been called there and are like " +
        `them in CpGs, depth and the parent’s level. Among ${counted(section.sets, "set")}, `,
      html(
        "strong",
        {},
        `${whole(section.enrichedContrasts)} of the ${whole(section.testedContrasts)} branches and directions that ` +
          `were tested have one at q ≤ ${section.maxQValue}. `,
      ),
      untested > 0 && `Not tested: ${whole(untested)} more, where ${tooFew}. `,
      code("query --table enrichment"),
      " lists all sets.",
    ),
    section.top.length > 0 && topSets(report, section),
  ];
}

function topSets(report: ReportData, section: EnrichmentSection): HTMLElement {
  const lineage = new LineageRows(report);
  const top = 30 + Math.sin(slant) * Math.max(...section.top.map((set) => textWidth(label(set))));
  const tree = lineage.tree(treeWidth);
  const size = {
    width: tree.getAttribute("width") ?? 0,
    height: top - marginTop + Number(tree.getAttribute("height")),
  };
  const loweredTree = svg("svg", size, svg("g", { transform: `translate(0,${top - marginTop})` }, tree));
  return figure(
    "enrichment-by-branch",
    "The top sets by branch",
    `Each row is the branch from the parent to that cell type. A mark is a set at q ≤ ${section.maxQValue}, and is ` +
      "larger the smaller its q-value. It is hollow if most of its changes have a caveat. Sets with nearly the same " +
      "changes share the column of the strongest; the TSV names them.",
    compose([loweredTree, grid(report, section, lineage.rowHeight, top)], {
      "▼ among losses": changeColours.loss,
      "▲ among gains": changeColours.gain,
    }),
    section.top.flatMap((set) =>
      set.results.map((result) => ({
        branch: branchName(report, result.branch),
        direction: result.isGain ? "gain" : "loss",
        collection: set.collection,
        set: set.name,
        hits: result.hits,
        expected: result.expected,
        q_value: result.qValue,
        caveat: result.caveats.join() || null,
        alike: set.alike.join("; ") || null,
      })),
    ),
  );
}

function label({ name, alike }: TopSet): string {
  const withoutAccession = name.replace(/ (\(GO:\d+\)|MA\d+\.\d+)$/, "");
  return shortened(withoutAccession, longestLabel) + (alike.length > 0 ? ` +${alike.length}` : "");
}

function grid(report: ReportData, { top: sets, tested }: EnrichmentSection, rowHeight: number, top: number) {
  const overhang = top / Math.tan(slant);
  const step = Math.min(widestColumn, (fullWidth - treeWidth - overhang) / sets.length);
  const width = Math.max(step * sets.length, textWidth("not tested") + 8);
  const bottom = tested.length * rowHeight;
  const rows = tested.flatMap((_, node) => [
    node % 2 === 1 && svg("rect", { y: node * rowHeight, width, height: rowHeight, ...stripe }),
    node > 0 && !tested[node] && svg("text", { x: 4, y: (node + 0.5) * rowHeight + 4, fill: "#666" }, "not tested"),
  ]);
  const columns = sets.map((set, column) =>
    svg(
      "g",
      { transform: `translate(${(column + 0.5) * step},0)` },
      svg("path", { d: `M0,0V${bottom}`, stroke: ink, "stroke-opacity": 0.12 }),
      svg(
        "text",
        { transform: `translate(4,-6) rotate(${(-slant * 180) / Math.PI})` },
        label(set),
        svg("title", {}, [set.name, ...set.alike].join("\n")),
      ),
      ...set.results.map((result) => mark(report, set, result, rowHeight)),
    ),
  );
  const kinds = [...new Set(sets.map((set) => set.kind))].map((kind) => {
    const from = step * sets.findIndex((set) => set.kind === kind) + 2;
    const to = step * (sets.findLastIndex((set) => set.kind === kind) + 1) - 2;
    const name = kindNames[kind] ?? kind;
    const upright = to - from < textWidth(name);
    const place = `translate(${(from + to) / 2 + (upright ? 4 : 0)},${bottom + (upright ? 10 : 20)})`;
    return svg(
      "g",
      {},
      svg("path", { d: `M${from},${bottom + 2}v4H${to}v-4`, fill: "none", stroke: ink }),
      svg(
        "text",
        { transform: `${place} rotate(${upright ? -90 : 0})`, "text-anchor": upright ? "end" : "middle" },
        name,
      ),
    );
  });
  const size = { width: width + overhang, height: top + bottom + 68 };
  return svg("svg", size, svg("g", { transform: `translate(0,${top})` }, ...rows, ...columns, ...kinds));
}

function mark(report: ReportData, set: TopSet, result: SetResult, rowHeight: number): SVGElement {
  const { branch, isGain, hits, expected, qValue, caveats } = result;
  const sharesCell = set.results.some((other) => other.branch === branch && other !== result);
  const strength = Math.min(1, Math.log10(qValue) / leastLog10);
  const reach = (sharesCell ? 0.6 : 1) * (2.5 + (Math.min(rowHeight, 20) / 2 - 3) * Math.sqrt(strength));
  const tip = isGain ? -reach : reach;
  const y = (branch + 0.5) * rowHeight + (sharesCell ? tip : 0);
  const colour = changeColours[isGain ? "gain" : "loss"];
  const words =
    `${set.name}, ${isGain ? "gains" : "losses"} on ${branchName(report, branch)}: ${counted(hits, "hit")}, ` +
    `${fixed(expected, 1)} expected, q = ${probability(Math.log10(qValue))}. ${explainCaveats(caveats)}`;
  const look = { fill: caveats.length > 0 ? "#fff" : colour, stroke: colour, "stroke-width": 1.5 };
  return svg("path", { d: `M0,${y + tip}L${-reach},${y - tip}H${reach}Z`, ...look }, svg("title", {}, words));
}
