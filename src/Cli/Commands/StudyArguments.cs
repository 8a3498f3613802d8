using System.CommandLine;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Precompute.Ingest;

namespace PhyloEpi.Tracks.Cli.Commands;

/// <summary>The options that name a study's files and say how to read them.</summary>
/// <param name="optionalTree">For a command that can do without a tree.</param>
internal sealed class StudyArguments(Option<string?>? optionalTree = null)
{
    private readonly Option<string> samples = Options.Required(
        "--samples", "FILE", "The sample sheet, with the columns cell_type, file and optionally format.");

    private readonly Option<string?> tree = optionalTree
        ?? Options.Required("--tree", "FILE", "The lineage: Newick with named inner nodes, or a parent/child table.")!;

    private readonly Option<string> genome = Options.Required("--genome", "NAME", "The assembly, such as mm9 or hg38.");

    private readonly Option<string?> chromSizes =
        Options.File("--chrom-sizes", "Chromosome lengths, for an assembly that is not built in.");

    private readonly Option<string?> manifest = Options.File(
        "--manifest", "The positions of an array's probes: Illumina's CSV, or a table of Zhou's, minfi's or GEO's.");

    private readonly Option<string?> reference = Options.File(
        "--reference", "The sequence, as 2bit or FASTA: places rows on their CpGs and gives sequence context.");

    private readonly Option<string?> islands = Options.File("--islands", "CpG islands.");

    private readonly Option<string?> repeats =
        Options.File("--repeats", "Repeats, whose sites are left out of regions.");

    private readonly Option<string?> conservation =
        Options.File("--conservation", "Scores as bigWig or bedGraph; a region needs a mean above 0.");

    private readonly Option<string?> genes = Options.File("--genes", "Genes or transcripts.");

    private readonly Option<int> minDepth = Options.Number(
        "--min-depth", "The reads that a replicate needs at a site, both strands added.",
        usual: 1, least: 1, most: 1_000_000);

    private readonly Option<Hydroxymethyl> hydroxymethyl = new("--hydroxymethyl")
    {
        Description = "What modkit's 5hmC reads count as.",
        HelpName = string.Join('|', Enum.GetNames<Hydroxymethyl>()).ToLowerInvariant(),
        DefaultValueFactory = _ => default,
    };

    public Option[] All =>
    [
        samples, tree, genome, chromSizes, manifest, reference, islands, repeats, conservation, genes, minDepth,
        hydroxymethyl,
    ];

    /// <summary>Those that bear on how the calls are read.</summary>
    public Option[] OfCalls =>
        [samples, tree, genome, chromSizes, manifest, reference, islands, minDepth, hydroxymethyl];

    public StudyOptions Read(ParseResult parsed) => new()
    {
        Samples = parsed.GetRequiredValue(samples),
        Tree = parsed.GetValue(tree),
        Genome = parsed.GetRequiredValue(genome),
        ChromSizes = parsed.GetValue(chromSizes),
        Manifest = parsed.GetValue(manifest),
        Reference = parsed.GetValue(reference),
        Islands = parsed.GetValue(islands),
        Repeats = parsed.GetValue(repeats),
        Conservation = parsed.GetValue(conservation),
        Genes = parsed.GetValue(genes),
        MinDepth = parsed.GetValue(minDepth),
        Hydroxymethyl = parsed.GetValue(hydroxymethyl),
    };
}
