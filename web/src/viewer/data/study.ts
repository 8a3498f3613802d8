import type { Node, SearchResults } from "../../generated/api";
import { at } from "../../shared/lists";
import { buildLineage, type CellType } from "./lineage";
import { fetchOrExplain, Pieces } from "./pieces";
import type { Change, ChangedPlace, Dataset, Explanation, LineageBranch, Match, Place, Sample, Track } from "./types";

/** As ViewerData.Study writes it. */
interface Facts {
  dataset: Dataset;
  nodes: Node[];
  tracks: Track[];
  samples: Sample[];
  branches: LineageBranch[];
  strongest: Change[];
  unit: keyof typeof nouns;
  hasOwnSequence: boolean;
  /** Whether igv.xml and jbrowse.json lie beside the hub. Datasets of older releases lack them. */
  hasBrowserFiles: boolean;
  isStatic: boolean;
  zoomStep: number;
  mostTiles: number;
}

type Query = Record<string, string | number | boolean>;

const nouns = { Cpg: "CpG", Probe: "probe", Region: "region" };
const mostMatches = 20;

/** A dataset, whether a server stands behind it or it is an exported site. Only this class tells them apart. */
export class Study {
  readonly dataset: Dataset;
  readonly cellTypes: CellType[];
  readonly pieces: Pieces;
  /** What a site is called. */
  readonly noun: string;
  readonly strongest: ChangedPlace | undefined;

  private constructor(
    private readonly folder: URL,
    readonly facts: Facts,
  ) {
    const [strongest, ...others] = facts.strongest;
    this.dataset = facts.dataset;
    this.cellTypes = buildLineage(facts.nodes, facts.branches, facts.samples);
    this.pieces = new Pieces(new URL(`view/${facts.dataset.buildId}/`, folder));
    this.noun = nouns[facts.unit];
    this.strongest = strongest && [strongest, ...others];
  }

  /** @param folder That of the viewer's page and of the hub. */
  static async open(folder: URL): Promise<Study> {
    return new Study(folder, await new Pieces(new URL("view/", folder)).get<Facts>("study"));
  }

  get root(): CellType {
    return at(this.cellTypes, 0);
  }

  get hasChanges(): boolean {
    return this.dataset.changes !== null;
  }

  named = (name: string) => this.cellTypes.find((cellType) => cellType.name === name);

  fileUrl = (path: string) => new URL(path, this.folder).href;

  /** Undefined for an exported site. */
  apiUrl(route: string, query: Query = {}): URL | undefined {
    const url = new URL(`../v1/datasets/${encodeURIComponent(this.dataset.name)}${route}`, this.folder);
    url.search = `${new URLSearchParams(Object.entries(query).map(([key, value]) => [key, `${value}`]))}`;
    return this.facts.isStatic ? undefined : url;
  }

  /** The whole of a table as TSV. */
  tableUrl = (table: string) => this.apiUrl(`/${table}.tsv`)?.href ?? this.fileUrl(`tables/${table}.tsv`);

  /** The posteriors of the paper's model, which only a server works out. */
  async explain({ chrom, start }: Place): Promise<Explanation | undefined> {
    const url = this.apiUrl("/site", { chrom, start, end: start + 1 });
    return url && (await fetchOrExplain(url)).json();
  }

  /** Names that begin so, in any letter case. */
  async search(query: string): Promise<Match[]> {
    const url = this.apiUrl("/search", { query });
    if (url) {
      return ((await (await fetchOrExplain(url)).json()) as SearchResults).matches;
    }

    const key = query.toLowerCase();
    const { firsts } = await this.pieces.get<{ firsts: string[] }>("names");
    const first = Math.max(0, firsts.filter((name) => name < key).length - 1);
    const pages = firsts[first + 1]?.startsWith(key) ? [first, first + 1] : [first].slice(0, firsts.length);
    const found = await Promise.all(pages.map((page) => this.pieces.get<{ matches: Match[] }>(`names-${page}`)));
    const matches = found.flatMap((page) => page.matches);
    return matches.filter((match) => match.name.toLowerCase().startsWith(key)).slice(0, mostMatches);
  }
}
