import type { AdjacencySection, ReportData, SiteGroup } from "../../generated/report";
import { at } from "../../shared/lists";
import { categoryShares, halfWidth, stateShares } from "../charts";
import { byLetter, invariantShare, invariantSites } from "../counts";
import { type Child, html, needs, paragraph } from "../dom";
import { sideBySide } from "../exhibits";
import { chiSquared, fixed, percent, probability, sum } from "../format";
import { islandProfile } from "./island-profile";

export const independence =
  "These tests treat sites as independent. Neighbouring CpGs are not, so the p-values overstate the evidence: " +
  "go by the size of the differences.";

export function context(report: ReportData): Child[] {
  if (report.sitesAreRegions) {
    return [
      paragraph("Left out: adjacent CpGs and the profile of islands need single CpGs, and the sites are regions."),
    ];
  }
  const outside = at(report.adjacency, 0);
  const inside = at(report.adjacency, 1);
  const hasInvariantSites = invariantSites(report.totals.sitesByCategory) > 0;
  const places: [name: string, sites: AdjacencySection][] = report.islandProfile
    ? [
        ["Outside islands", outside],
        ["In islands", inside],
      ]
    : [["All sites", outside]];
  const groups = (counts: (group: SiteGroup) => number[]) =>
    places.flatMap(([name, place]) =>
      place.groups.map((group, adjacent): [string, number[]] => [`${name}: ${adjacent}`, counts(group)]),
    );
  return [
    report.islandProfile
      ? islandProfile(report.islandProfile)
      : needs("--islands", "to see the categories in and around CpG islands."),
    !report.inputs.annotation.Reference &&
      needs(
        "--reference",
        "to take adjacent CpGs from the sequence. Here they are counted among the assayed sites, " +
          "so a neighbour without reads is missed.",
      ),
    sideBySide(
      categoryShares({
        name: "adjacent-categories",
        title: "Categories by adjacent CpGs",
        caption: "The paper’s figure 3b. The number is how many of a site’s two neighbouring dinucleotides are CpGs.",
        width: halfWidth,
        groups: groups((group) => group.categories),
      }),
      hasInvariantSites &&
        stateShares({
          name: "adjacent-states",
          title: "States of invariant sites by adjacent CpGs",
          caption: "The paper’s figure 3c. It found 90% u in islands, and 65% m and 28% u outside them.",
          width: halfWidth,
          groups: groups((group) => group.invariantStates),
        }),
    ),
    html("ul", {}, enrichment(inside, outside), ...places.flatMap(([name, place]) => findings(name, place))),
    hasInvariantSites
      ? paragraph(independence)
      : paragraph("No site is invariant, so the paper’s tests of invariance do not apply."),
  ];
}

function enrichment(inside: AdjacencySection, outside: AdjacencySection): Child {
  const shareOfLoneSites = ({ groups }: AdjacencySection) => invariantShare(at(groups, 0).categories);
  const factor = shareOfLoneSites(inside) / shareOfLoneSites(outside);
  return (
    Number.isFinite(factor) &&
    html(
      "li",
      {},
      `A site with no adjacent CpG is ${fixed(factor, 2)} times as likely to be invariant in an island as ` +
        "outside (the paper: 1.66).",
    )
  );
}

function findings(name: string, { groups, test, binomialLog10P }: AdjacencySection): Child[] {
  const [none, one, two] = groups.map((group) => percent(invariantShare(group.categories)));
  const all = sum(groups.map((group) => invariantSites(group.categories)));
  const share = (state: "u" | "m") => percent(sum(groups.map((group) => byLetter(group.invariantStates)[state])) / all);
  return [
    test &&
      html(
        "li",
        {},
        `${name}, ${none}, ${one} and ${two} are invariant with 0, 1 and 2 adjacent CpGs (${chiSquared(test)}).`,
      ),
    binomialLog10P !== null &&
      html(
        "li",
        {},
        `${name}, ${share("m")} of the invariant ones are m and ${share("u")} are u (two-sided binomial test, ` +
          `p = ${probability(binomialLog10P)}).`,
      ),
  ];
}
