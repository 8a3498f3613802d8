using PhyloEpi.Tracks.Datasets.Integrity;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>One build of a dataset. It never changes, holds no open file, and may be shared between threads.</summary>
public sealed class Dataset
{
    private readonly ColumnFiles tables;
    private readonly Shard[][] shardsByChromosome;
    private FittedModels? models;
    private FeatureIndex? genes;
    private FeatureIndex? namedGenes;
    private FeatureIndex? islands;
    private GeneNames? geneNames;
    private int[]? changeRowsByRank;

    /// <param name="manifest">During a build, one that lists the parts finished so far.</param>
    /// <param name="cache">Without one, a column is read and checked whole each time that its file is opened.</param>
    public Dataset(string folder, Manifest manifest, ColumnFileCache? cache = null)
    {
        Folder = Path.GetFullPath(folder);
        Manifest = manifest;
        Tree = new LineageTree([.. manifest.CellTypes.Select(cellType => (cellType.Name, cellType.Parent))]);
        Genome = new Genome(manifest.Genome, manifest.Chromosomes.Select(entry => (entry.Name, entry.Length)));
        shardsByChromosome = [.. Genome.Chromosomes.Select(chromosome => ShardsIn(manifest, chromosome))];
        Shards = [.. shardsByChromosome.SelectMany(shards => shards)];
        HasProbes = manifest.Samples.Any(sample => sample.Unit == SiteUnit.Probe);
        Files = new DatasetFiles(this);
        tables = new ColumnFiles(Folder, Files, cache);
    }

    public string Folder { get; }

    public string Name => NameOf(Folder);

    public Manifest Manifest { get; }

    public LineageTree Tree { get; }

    public Genome Genome { get; }

    /// <summary>In genome order.</summary>
    public IReadOnlyList<Shard> Shards { get; }

    public DatasetFiles Files { get; }

    /// <summary>Whether some sample is from an array.</summary>
    public bool HasProbes { get; }

    public bool HasCountModel => Manifest.Parts.ContainsKey(DatasetLayout.EstimatesPart);

    /// <summary>Whether the sites are regions of any length, and not single CpGs.</summary>
    public bool SitesAreRegions => Manifest.LongestRegion is not null;

    public int LongestSite => Manifest.LongestRegion ?? Interval.SiteLength;

    public FittedModels Models => models ??= ReadParameters(DatasetLayout.Model, ParameterFile.Read);

    /// <summary>Null without the count model.</summary>
    public CountParameters? CountParameters => Manifest.PathOf(DatasetLayout.CountModel) is null
        ? null
        : ReadParameters(DatasetLayout.CountModel, CountParameterFile.Read);

    /// <summary>Empty if none were given, as are the islands.</summary>
    public FeatureIndex Genes => genes ??= ReadFeatures(DatasetLayout.Genes);

    public FeatureIndex Islands => islands ??= ReadFeatures(DatasetLayout.Islands);

    /// <summary>The genes that have a name, or all under their positions if none has.</summary>
    public FeatureIndex NamedGenes => namedGenes ??= Genes.Named();

    public GeneNames GeneNames => geneNames ??= new GeneNames(Genes);

    /// <summary>For a table of changes that does not have its ranks.</summary>
    public int[] ChangeRowsByRank => changeRowsByRank ??= RankChanges();

    public static string NameOf(string folder) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));

    public static Dataset Open(string folder, ColumnFileCache? cache = null)
    {
        try
        {
            return new Dataset(folder, ManifestFile.Read(folder), cache);
        }
        catch (Exception error) when (error is ArgumentException or NullReferenceException)
        {
            throw DatasetException.Damaged(DatasetLayout.Manifest, "its tree or its chromosomes are inconsistent");
        }
    }

    public IReadOnlyList<Shard> ShardsOf(Chromosome chromosome) => shardsByChromosome[chromosome.Index];

    public IEnumerable<Shard> ShardsOverlapping(Locus locus) =>
        ShardsOf(locus.Chromosome).Where(shard => shard.Span.Overlaps(locus.Span));

    /// <summary>Rows of a shard that take in every site that shares a base with the span, and a few more.</summary>
    public Range RowsAround(Shard shard, Interval span)
    {
        using var file = OpenShard(DatasetLayout.SitesPart, shard);
        return ShardFile.RowsAround(file, span, LongestSite);
    }

    public CallShard OpenCalls(Shard shard) => OpenCalls(shard, ..);

    public CallShard OpenCalls(Shard shard, Range rows) =>
        new(OpenShard(DatasetLayout.CallsPart, shard), rows, Manifest.Samples);

    public SiteShard OpenSites(Shard shard) => OpenSites(shard, ..);

    public SiteShard OpenSites(Shard shard, Range rows) => new(OpenShard(DatasetLayout.SitesPart, shard), rows);

    public ContextShard OpenContext(Shard shard) => OpenContext(shard, ..);

    public ContextShard OpenContext(Shard shard, Range rows) => new(OpenShard(DatasetLayout.ContextPart, shard), rows);

    /// <summary>Only if <see cref="HasCountModel"/>, as for <see cref="OpenChanges"/>.</summary>
    public EstimateShard OpenEstimates(Shard shard) => OpenEstimates(shard, ..);

    public EstimateShard OpenEstimates(Shard shard, Range rows) =>
        new(OpenShard(DatasetLayout.EstimatesPart, shard), rows);

    public RegionTable OpenRegions() => new(OpenTable(DatasetLayout.Regions), Genome);

    public ChangeTable OpenChanges() => new(OpenTable(DatasetLayout.Changes), Genome, Tree);

    /// <summary>For a few rows, which need not wait for all of <see cref="Genes"/> to be indexed.</summary>
    public FeatureTable OpenGenes() => new(OpenTable(DatasetLayout.Genes), Genome);

    /// <summary>Null if no features were given.</summary>
    public FeatureSetTable? OpenFeatureSets() =>
        Manifest.FeatureSets is { } names ? new(OpenTable(DatasetLayout.FeatureSets), Genome, names) : null;

    public BackgroundTable OpenBackground() => new(OpenTable(DatasetLayout.Background), Genome);

    public EnrichmentTable OpenEnrichment() => new(OpenTable(DatasetLayout.Enrichment));

    public MemberTable OpenMembers() => new(OpenTable(DatasetLayout.Members));

    /// <summary>Null unless the dataset <see cref="HasProbes"/>.</summary>
    public ProbeTable? OpenProbes() => HasProbes ? new(OpenTable(DatasetLayout.Probes), Genome) : null;

    public TrackReader OpenTrack(Track track) => new(this, track);

    public string FullPathOf(PartFile file) => Path.Combine(Folder, RelativePathOf(file));

    private static Shard[] ShardsIn(Manifest manifest, Chromosome chromosome) =>
    [
        .. manifest.Chromosomes[chromosome.Index].Shards.Select(
            (shard, number) => new Shard(chromosome, number, shard.Sites, new Interval(shard.Start, shard.End))),
    ];

    private string RelativePathOf(PartFile file) =>
        Manifest.PathOf(file) ?? throw DatasetException.Damaged(DatasetLayout.Manifest, $"it lists no {file.Part}");

    private ColumnFile OpenTable(PartFile file) => tables.Open(RelativePathOf(file));

    private ColumnFile OpenShard(string part, Shard shard) =>
        tables.Open(RelativePathOf(new PartFile(part, shard.FileName)), shard);

    private int[] RankChanges()
    {
        using var changes = OpenChanges();
        return changes.RankRows();
    }

    private FeatureIndex ReadFeatures(PartFile file)
    {
        using var table = new FeatureTable(OpenTable(file), Genome);
        return new FeatureIndex(table);
    }

    private T ReadParameters<T>(PartFile file, Func<string, LineageTree, T> read)
    {
        var path = RelativePathOf(file);
        var stamp = Files.StampOf(path);
        Files.Verify(path, stamp);
        try
        {
            var parameters = read(FullPathOf(file), Tree);
            Files.EnsureUnchanged(path, stamp);
            return parameters;
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            throw DatasetException.Unreadable(path, error);
        }
    }
}
