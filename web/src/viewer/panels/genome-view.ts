import type igvModule from "igv/dist/igv.esm.js";
import type { CreateOpt, TrackLoad, TrackType, Browser as TypedBrowser } from "igv/dist/igv.esm.js";
import { html } from "../../shared/dom";
import { placeText } from "../data/places";
import type { Study } from "../data/study";
import type { Place, Track } from "../data/types";

// The package's types lack this documented method, which draws once for all its tracks.
type Browser = TypedBrowser & { loadTrackList(tracks: TrackLoad<TrackType>[]): Promise<unknown> };

// Only known while the bundle first runs.
const ownBundle = (document.currentScript as HTMLScriptElement).src;

const sharedHeights: Record<string, number> = {
  genes: 44,
  islands: 24,
  features: 24,
  dynamicRegions: 40,
  denseRegions: 24,
  changes: 40,
  sites: 24,
  rate: 40,
};

/** The kinds that have a track for each cell type. */
export const cellTrackKinds: [string, string][] = [
  ["state", "States"],
  ["level", "Observed levels"],
  ["estimate", "Estimated levels"],
  ["gainLoss", "Gain or loss by branch"],
];

export const maxCellTracks = 40;

const mostOfOneKind = 3;

/** igv.js on the dataset's own files, with no sequence and nothing from another host. */
export class GenomeView {
  private shownKind = "";
  private queue = Promise.resolve();
  private settledAt = "";
  /** Whether the user has touched it since it was last sent somewhere. A resize moves it too. */
  private isHandled = false;
  private touches = 0;

  private constructor(
    private readonly browser: Browser,
    private readonly study: Study,
  ) {}

  static async create(target: HTMLElement, study: Study, locus: string) {
    const { dataset } = study;
    const { tracks } = study.facts;
    const search = study.apiUrl("/search");
    const ofKind = (kind: string) => tracks.filter((track) => track.kind === kind).slice(0, mostOfOneKind);
    const shared = Object.keys(sharedHeights).flatMap(ofKind);
    const options = {
      loadDefaultGenomes: false,
      queryParametersSupported: false,
      // Its toolbar does not fit on a phone.
      showNavigation: target.clientWidth > 600,
      showSequence: false,
      showIdeogram: false,
      showChromosomeWidget: false,
      showCenterGuideButton: false,
      showCursorTrackingGuideButton: false,
      showSampleNameButton: false,
      showMultiSelectButton: false,
      // Without a search of ours, it would ask igv.org.
      search: search !== undefined && {
        url: `${search}?query=$FEATURE$`,
        resultsField: "matches",
        chromosomeField: "chrom",
        coords: 0,
      },
      reference: {
        name: inert(dataset.genome),
        format: "chromsizes",
        url: study.fileUrl(dataset.chromSizesPath),
        wholeGenomeView: false,
      },
      locus,
      tracks: shared.map((track) => configure(track, study)),
    };
    // Its controls have no labels until it is ready.
    target.inert = true;
    // The package's types lack several of its documented options.
    const browser = await (await loadIgv()).createBrowser(target, options as unknown as CreateOpt);
    const view = new GenomeView(browser as Browser, study);
    view.settledAt = view.locus;
    for (const type of ["pointerdown", "keydown"]) {
      target.addEventListener(type, () => view.noteTouch(), { capture: true });
    }
    target.shadowRoot?.querySelector(".igv-search-input")?.setAttribute("aria-label", "The genome view's position");
    target.shadowRoot?.querySelector("input[type=range]")?.setAttribute("aria-label", "The genome view's zoom");
    target.inert = false;

    // For the console and for tests, under the name that igv.js's own examples use.
    Object.assign(window, { browser: view.browser });
    return view;
  }

  private get locus(): string {
    const [locus = ""] = [this.browser.currentLoci()].flat();
    return locus.replace(/\.\d+(?=-|$)/g, "");
  }

  private noteTouch(): void {
    this.isHandled = true;
    this.touches++;
  }

  show(place: Place): void {
    const touchesBefore = this.touches;
    this.inTurn(async () => {
      // While this waited for tracks to load, the user has taken over.
      if (this.touches > touchesBefore) {
        return;
      }
      if (placeText(place) !== this.locus) {
        this.isHandled = false;
        await this.browser.visibilityChange();
        await this.browser.search(placeText(place));
      }
      this.settledAt = this.locus;
    });
  }

  showCellTracks(kind: string): void {
    this.inTurn(async () => {
      for (const track of this.browser.findTracks("id", this.shownKind)) {
        this.browser.removeTrack(track);
      }
      this.shownKind = kind;
      const wanted = this.study.facts.tracks
        .filter((track) => track.kind === kind && track.cellType)
        .slice(0, maxCellTracks);
      await this.browser.loadTrackList(wanted.map((track, order) => configure(track, this.study, 100 + order)));
    });
  }

  /** Calls back once the user has come to rest at another window. */
  onMove(react: (locus: string) => void): void {
    let timer = 0;
    const settle = async () => {
      if (this.isHandled && this.locus !== this.settledAt) {
        this.settledAt = this.locus;
        react(this.locus);
      }
    };
    this.browser.on("locuschange", () => {
      clearTimeout(timer);
      timer = setTimeout(() => this.inTurn(settle), 250);
    });
  }

  // igv.js mixes up calls that overlap.
  private inTurn(work: () => Promise<void>): void {
    this.queue = this.queue.then(work).catch(reportError);
  }
}

function loadIgv(): Promise<typeof igvModule> {
  return new Promise((resolve, reject) => {
    const script = html("script", { src: new URL("igv.js", ownBundle).href });
    script.addEventListener("load", () => resolve(Reflect.get(window, "igv")));
    script.addEventListener("error", () => reject(new Error("The genome browser could not be loaded.")));
    document.head.append(script);
  });
}

// igv.js takes names as markup.
const inert = (text: string) => text.replaceAll("<", "‹").replaceAll(">", "›");

function configure(track: Track, study: Study, order?: number): TrackLoad<TrackType> {
  const [min, max] = track.viewLimits.split(":").map(Number);
  const height = sharedHeights[track.kind] ?? 24;
  const isLabelled = track.format === "bigBed" && height > 24;
  const looks =
    track.format === "bigWig"
      ? { type: "wig", min, max, color: `rgb(${track.color})`, ...(min && { altColor: "#2166ac" }) }
      : {
          type: "annotation",
          displayMode: isLabelled ? "EXPANDED" : "SQUISHED",
          featureHeight: isLabelled ? 14 : 28,
          squishedRowHeight: 18,
          margin: isLabelled ? 6 : 4,
          ...(isLabelled && { autoHeight: true, maxHeight: 130 }),
        };
  const source = { format: track.format.toLowerCase(), url: study.fileUrl(track.path) };
  return {
    id: track.kind,
    name: inert(track.shortLabel),
    height,
    minHeight: 20,
    order,
    ...source,
    ...looks,
  } as unknown as TrackLoad<TrackType>;
}
