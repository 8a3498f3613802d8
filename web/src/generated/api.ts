// Generated from protos/phyloepi/v1/tracks.proto, which explains the fields. After a change there, run
// UPDATE_PAGE_TYPES=1 dotnet test --project tests/Pipeline.Tests --filter-class '*PageTypeTests'

export interface DatasetList {
  datasets: Dataset[];
  damaged: DamagedDataset[];
}

export interface DamagedDataset {
  name: string;
  problem: string;
}

export interface Dataset {
  name: string;
  genome: string;
  simulated: boolean;
  buildId: string;
  built: string;
  cellTypes: string[];
  sites: number;
  regions: number;
  dynamicRegions: number;
  changes: number | null;
  defaultRegion: string;
  reportPath: string;
  chromSizesPath: string;
  notes: string[];
  chromosomes: Chromosome[];
  collections: string[];
  warnings: string[];
}

export interface Chromosome {
  name: string;
  length: number;
  sites: number;
}

export interface TrackList {
  tracks: Track[];
  simulated: boolean;
}

export interface Track {
  id: string;
  kind: string;
  cellType: string;
  shortLabel: string;
  longLabel: string;
  format: string;
  path: string;
  bytes: number;
  viewLimits: string;
  color: string;
}

export interface Tree {
  nodes: Node[];
  simulated: boolean;
}

export interface Node {
  name: string;
  parent: string;
  branchLength: number | null;
}

export interface SitePage {
  sites: Site[];
  nextPageToken: string;
  cellTypes: string[];
  simulated: boolean;
}

export interface Site {
  chrom: string;
  start: number;
  end: number;
  category: string;
  rate: number | null;
  states: string;
  levels: (number | null)[];
  pChange: number | null;
  estimates: (number | null)[];
  posteriors: Posteriors | null;
  adjacentCpgs: number;
  island: boolean | null;
  promoter: string;
  gene: string;
  probe: string;
}

export interface Posteriors {
  lower: (number | null)[];
  upper: (number | null)[];
  pU: (number | null)[];
  pP: (number | null)[];
  pM: (number | null)[];
}

export interface RegionPage {
  regions: Region[];
  nextPageToken: string;
  simulated: boolean;
}

export interface Region {
  chrom: string;
  start: number;
  end: number;
  sites: number;
  fastSites: number;
  fastFraction: number | null;
  name: string;
  dynamic: boolean;
  meanRate: number | null;
  conservation: number | null;
  gene: string;
  geneDistance: number | null;
  island: string;
  supported: boolean | null;
  supportedBranches: string[];
  features: string[];
}

export interface ChangePage {
  changes: Change[];
  nextPageToken: string;
  simulated: boolean;
}

export interface Change {
  chrom: string;
  start: number;
  end: number;
  branch: string;
  direction: string;
  sites: number;
  delta: number | null;
  qValue: number | null;
  parent: string;
  alternative: string;
  gene: string;
  geneDistance: number | null;
  kind: string;
  since: string;
  caveat: string[];
  features: string[];
}

export interface SamplePage {
  samples: Sample[];
  nextPageToken: string;
  simulated: boolean;
}

export interface Sample {
  cellType: string;
  file: string;
  column: string;
  donor: string;
  sites: number;
  depth: number | null;
  meanLevel: number | null;
  flags: string[];
  looksLike: string;
  name: string;
  mixedShare: number | null;
  tooAlike: string[];
  checked: boolean;
  evidence: string;
}

export interface BranchPage {
  branches: LineageBranch[];
  nextPageToken: string;
  simulated: boolean;
}

export interface LineageBranch {
  branch: string;
  parent: string;
  length: number | null;
  gains: number | null;
  losses: number | null;
  globalDelta: number | null;
  support: number | null;
  betterParent: string;
  sharesAncestorWith: string[];
}

export interface EnrichmentPage {
  enrichments: Enrichment[];
  nextPageToken: string;
  simulated: boolean;
}

export interface Enrichment {
  branch: string;
  direction: string;
  collection: string;
  set: string;
  hits: number | null;
  expected: number | null;
  fold: number | null;
  pValue: number | null;
  qValue: number | null;
  kind: string;
  places: number;
  status: string;
  group: string;
  caveat: string[];
  genes: string[];
  changes: string[];
}

export interface BackgroundPage {
  places: MatchedPlace[];
  nextPageToken: string;
  simulated: boolean;
}

export interface MatchedPlace {
  chrom: string;
  start: number;
  end: number;
  branch: string;
  direction: string;
  role: string;
}

export interface Summary {
  chrom: string;
  bins: Bin[];
  simulated: boolean;
}

export interface Bin {
  start: number;
  end: number;
  coveredBases: number;
  mean: number | null;
  min: number | null;
  max: number | null;
}

export interface Explanation {
  site: Site | null;
  categories: CategoryPosterior[];
  cells: CellExplanation[];
  simulated: boolean;
}

export interface CategoryPosterior {
  category: string;
  probability: number | null;
}

export interface CellExplanation {
  cellType: string;
  state: string;
  imputed: boolean;
  posteriorU: number | null;
  posteriorP: number | null;
  posteriorM: number | null;
  reads: Reads[];
}

export interface Reads {
  sample: string;
  level: number | null;
  methylated: number | null;
  total: number | null;
}

export interface SearchResults {
  matches: Match[];
  simulated: boolean;
}

export interface Match {
  name: string;
  kind: string;
  chrom: string;
  start: number;
  end: number;
}
