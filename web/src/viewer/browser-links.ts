import { html } from "../shared/dom";
import type { Study } from "./data/study";

/** Links that open the dataset at a position in other genome browsers. */
export function browserLinks(study: Study, position = study.dataset.defaultRegion): HTMLElement[] {
  const { genome } = study.dataset;
  const { tracks, hasOwnSequence, hasBrowserFiles } = study.facts;

  // UCSC names an assembly that a hub brings with `genome`, and one of its own with `db`.
  const assembly = hasOwnSequence ? "genome" : "db";
  const ucsc = new URLSearchParams({ [assembly]: genome, position, hubUrl: study.fileUrl("hub.txt") });

  // A running IGV takes a session, or else a list of files, on this port. It knows no assembly that only a hub has.
  const shown = tracks.filter((track) => !track.cellType || track.kind === "level");
  const files = hasBrowserFiles ? ["igv.xml"] : shown.map((track) => track.path);
  const namesGenome = !hasBrowserFiles && !hasOwnSequence;
  const file = files.map(study.fileUrl).join();
  const igv = new URLSearchParams({ file, ...(namesGenome && { genome }), locus: position });
  const link = (label: string, href: string) => html("a", { class: "button", href }, label);
  return [
    link("Open in UCSC", `https://genome.ucsc.edu/cgi-bin/hgTracks?${ucsc}`),
    link("Open in IGV desktop", `http://localhost:60151/load?${igv}`),
    ...(hasBrowserFiles ? [link("JBrowse config", study.fileUrl("jbrowse.json"))] : []),
  ];
}
