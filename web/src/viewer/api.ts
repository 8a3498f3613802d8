// The JSON API. Its types are generated from the proto, and only narrowed here.
import type * as proto from "../generated/api";
import type { categoryColours, changeColours, stateColours } from "../shared/palette";

export type { Dataset, Node as TreeNode, Region, Track } from "../generated/api";

export type State = keyof typeof stateColours;
export type Category = keyof typeof categoryColours;

/** 0-based and half-open. */
export type Place = Pick<proto.Region, "chrom" | "start" | "end">;

/** A message with what the proto can say only in comments: a field's few words, or that it is never null. */
type Narrowed<Message, Fields extends Pick<Message, keyof Fields & keyof Message>> = Omit<Message, keyof Fields> &
  Pick<Fields, keyof Fields & keyof Message>;

export type Site = Narrowed<proto.Site, { category: Category }>;

export type Change = Narrowed<proto.Change, { direction: keyof typeof changeColours; delta: number; qValue: number }>;

export type CellExplanation = Narrowed<proto.CellExplanation, { state: State }>;

type CategoryPosterior = Narrowed<proto.CategoryPosterior, { category: Category }>;

export type Explanation = Narrowed<
  proto.Explanation,
  { site: Site; categories: CategoryPosterior[]; cells: CellExplanation[] }
>;

interface Tables {
  sites: Site;
  regions: proto.Region;
  changes: Change;
  samples: proto.Sample;
  branches: proto.LineageBranch;
}

export type Query = Record<string, string | number | boolean>;

/** Up to a limit, and whether there are more. */
export interface Rows<Row> {
  rows: Row[];
  hasMore: boolean;
}

export const significantQ = 0.05;

const largestPage = 10_000;

export class DatasetApi {
  /** @param root The home page, under whatever prefix or secret path it was reached. */
  constructor(
    private readonly root: URL,
    private readonly name: string,
  ) {}

  fileUrl(path: string): string {
    return new URL(`${encodeURIComponent(this.name)}/${path}`, this.root).href;
  }

  url(route: string, query: Query = {}): string {
    const url = new URL(`v1/datasets/${encodeURIComponent(this.name)}${route}`, this.root);
    url.search = new URLSearchParams(Object.entries(query).map(([key, value]) => [key, `${value}`])).toString();
    return url.href;
  }

  dataset = () => this.get<proto.Dataset>("");

  tracks = async () => (await this.get<proto.TrackList>("/tracks")).tracks;

  tree = async () => (await this.get<proto.Tree>("/tree")).nodes;

  search = async (query: string) => (await this.get<proto.SearchResults>("/search", { query })).matches;

  explain = (chrom: string, start: number) => this.get<Explanation>("/site", { chrom, start, end: start + 1 });

  async rows<Table extends keyof Tables>(table: Table, query: Query, limit: number): Promise<Rows<Tables[Table]>> {
    type Page = Record<Table, Tables[Table][]> & Pick<proto.SitePage, "nextPageToken">;
    let rows: Tables[Table][] = [];
    let pageToken = "";
    do {
      const pageSize = Math.min(largestPage, limit - rows.length);
      const page = await this.get<Page>(`/${table}`, { ...query, pageSize, pageToken });
      rows = rows.concat(page[table]);
      pageToken = page.nextPageToken;
    } while (pageToken && rows.length < limit);
    return { rows, hasMore: pageToken !== "" };
  }

  private async get<Answer>(route: string, query: Query = {}): Promise<Answer> {
    const response = await fetch(this.url(route, query)).catch(() => {
      throw new Error("The server does not answer. Is it still running?");
    });
    if (!response.ok) {
      const refusal = await response.json().catch(() => ({}));
      throw new Error(refusal.error ?? `The server answered with status ${response.status}.`);
    }
    return response.json();
  }
}
