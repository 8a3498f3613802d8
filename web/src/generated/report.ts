// Generated from src/Precompute/Report/ReportData.cs, which explains the fields. After a change there, run
// UPDATE_PAGE_TYPES=1 dotnet test --project tests/Pipeline.Tests --filter-class '*PageTypeTests'

export interface AdjacencySection {
  groups: SiteGroup[];
  test: ChiSquaredTest | null;
  binomialLog10P: number | null;
}

export interface AnalysisSettings {
  thresholds: StateThresholds;
  minDepth: number;
  rateCategories: number;
  perChromosome: boolean;
  fitSites: number | null;
  regions: RegionRules;
  paperOnly: boolean;
  evaluate: boolean;
  minChange: number;
}

export interface BranchCheck {
  branch: number;
  support: number | null;
  betterParent: number | null;
  sharesAncestorWith: number[];
}

export interface BranchRow {
  length: number;
  error: number | null;
  undetermined: boolean;
  expectedChange: number;
  observedChange: number | null;
}

export interface CalibrationBin {
  scored: number;
  predicted: number;
  observed: number;
}

export interface CellTypeEntry {
  name: string;
  parent: number;
}

export interface ChangeSection {
  maxQValue: number;
  gains: number[];
  losses: number[];
  kinds: KindCount[];
  supportedRegions: number;
  supportedByBranch: number[];
  top: TopChange[];
  calibration: CountCalibration | null;
}

export interface CheckSection {
  points: SamplePoint[];
  explained: number[];
  flags: FlagRow[];
  tooAlike: number[][];
  uncompared: string[];
  branches: BranchCheck[];
}

export interface ChiSquaredTest {
  statistic: number;
  degreesOfFreedom: number;
  log10P: number;
  hasSmallCounts: boolean;
}

export interface ChromosomeFit {
  name: string;
  sites: number;
  converged: boolean | null;
  invariantFraction: number;
  gammaShape: number;
  equilibrium: PerState;
  branchLengths: number[];
}

export interface ComparedModel {
  rateCategories: number;
  hasInvariantClass: boolean;
  logLikelihood: number;
  parameters: number;
  converged: boolean;
  aic: number;
}

export interface CountCalibration {
  bins: CalibrationBin[];
  error: number;
}

export interface Difference {
  estimate: number;
  lower: number;
  upper: number;
}

export interface DrawnSite {
  start: number;
  category: number;
  states: number[];
  imputed: boolean[];
}

export interface EnrichmentSection {
  sets: number;
  testedContrasts: number;
  enrichedContrasts: number;
  leastPlaces: number;
  maxQValue: number;
  tested: boolean[];
  top: TopSet[];
}

export interface FlagRow {
  sample: string;
  source: string;
  flag: string;
  evidence: string;
  advice: string;
}

export interface ImputationScores {
  seed: number;
  hidden: number;
  scored: number;
  methods: Record<string, MethodScores>;
}

export interface InputAccount {
  file: string;
  cellTypes: string[];
  format: string;
  coordinates: string;
  read: number;
  kept: number;
  merged: number;
  dropped: Record<string, number>;
  shareOnCpg: number | null;
}

export type InputRole =
  | "Samples"
  | "Tree"
  | "Calls"
  | "ChromSizes"
  | "Reference"
  | "Islands"
  | "Repeats"
  | "Conservation"
  | "Genes"
  | "Parameters"
  | "Features"
  | "GeneSets"
  | "Motifs"
  | "Manifest";

export interface InputSection {
  files: InputAccount[];
  annotation: Partial<Record<InputRole, string>>;
  samples: SampleSummary[];
  agreementStride: number;
  observedSites: number[];
  levelHistogram: number[][];
}

export interface IslandProfile {
  islands: number;
  tileBases: number;
  tiles: number;
  bins: number[][];
}

export interface KindCount {
  kind: string;
  withoutCaveat: number;
  withCaveat: number;
}

export interface MethodScores {
  accuracy: number;
  lower: number;
  upper: number;
  logLoss: number | null;
  calibrationError: number | null;
  versusMajority: Difference;
  byCellType: Record<string, Score>;
  byCategory: Record<string, Score>;
  byState: Record<string, Score>;
  calibration: CalibrationBin[] | null;
}

export interface ModelComparison {
  sites: number;
  models: ComparedModel[];
}

export interface ModelSection {
  sites: number;
  logLikelihood: number;
  converged: boolean | null;
  parameters: ParameterRow[];
  branches: BranchRow[];
  invariantStates: number[];
  variableStates: number[];
  comparison: ModelComparison;
  chromosomes: ChromosomeFit[];
}

export interface ParameterRow {
  name: string;
  meaning: string;
  value: number;
  error: number | null;
}

export interface PerState {
  u: number;
  p: number;
  m: number;
}

export interface PromoterGroups {
  none: SiteGroup;
  unclassified: SiteGroup;
  low: SiteGroup;
  high: SiteGroup;
}

export interface PromoterSection {
  flank: number;
  highDensity: number;
  sites: PromoterSites[];
}

export interface PromoterSites {
  groups: PromoterGroups;
  test: ChiSquaredTest | null;
}

export interface RegionRules {
  maxGap: number;
  minLength: number;
  fastFraction: number;
}

export interface RegionSection {
  lengths: number[][];
  fastFractions: number[];
  allFast: number;
  top: TopRegion[];
  topSites: DrawnSite[];
}

export interface ReplicateAgreement {
  sites: number;
  sameState: number;
  correlation: number | null;
}

export interface ReportData {
  toolVersion: string;
  simulated: boolean;
  genome: string;
  sitesAreRegions: boolean;
  cellTypes: CellTypeEntry[];
  options: AnalysisSettings;
  totals: Totals;
  notes: string[];
  warnings: string[];
  inputs: InputSection;
  checks: CheckSection;
  model: ModelSection;
  evaluation: ImputationScores | null;
  islandProfile: IslandProfile | null;
  adjacency: AdjacencySection[];
  promoters: PromoterSection;
  regions: RegionSection;
  changes: ChangeSection | null;
  enrichment: EnrichmentSection | null;
}

export interface SamplePoint {
  sample: string;
  node: number;
  x: number;
  y: number;
}

export interface SampleSummary {
  name: string;
  sites: number;
  medianDepth: number | null;
  agreement: ReplicateAgreement | null;
}

export interface Score {
  scored: number;
  accuracy: number;
  lower: number;
  upper: number;
  logLoss: number | null;
}

export interface SetResult {
  branch: number;
  isGain: boolean;
  hits: number;
  expected: number;
  qValue: number;
  caveats: string[];
}

export interface SiteGroup {
  categories: number[];
  invariantStates: number[];
}

export interface StateThresholds {
  unmethylatedBelow: number;
  methylatedAbove: number;
}

export interface SupportingChange {
  branch: number;
  alternative: number | null;
  delta: number;
}

export interface TopChange {
  position: string;
  kind: string;
  since: number;
  branch: number;
  alternative: number | null;
  caveats: string[];
  sites: number;
  delta: number;
  qValue: number;
  gene: string | null;
  geneDistance: number | null;
}

export interface TopRegion {
  name: string;
  position: string;
  length: number;
  sites: number;
  fastSites: number;
  gene: string | null;
  geneDistance: number | null;
  island: string | null;
  support: SupportingChange[] | null;
}

export interface TopSet {
  kind: string;
  collection: string;
  name: string;
  alike: string[];
  results: SetResult[];
}

export interface Totals {
  sites: number;
  sitesByCategory: number[];
  imputedStates: number;
  regions: number;
  dynamicRegions: number;
  changes: number | null;
  changesWithCaveats: number;
}
