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
    private readonly ShardList shards;
    private FittedModels? models;
    private FeatureIndex? genes;
    private FeatureIndex? namedGenes;
    private FeatureIndex? islands;
    private GeneNames? geneNames;
    private int[]? changeRowsByRank;

    /// <param name="manifest">During a build, one that lists the parts finished so far.</param>
    /// <param name="cache">Keeps files open, and checks each against the manifest.</param>
    public Dataset(string folder, Manifest manifest, ColumnFileCache? cache = null)
        : this(folder, manifest, cache, earlier: null)
    {
    }

    private Dataset(string folder, Manifest manifest, ColumnFileCache? cache, Dataset? earlier)
    {
        Folder = Path.GetFullPath(folder);
        Manifest = manifest;
        Tree = new LineageTree([.. manifest.CellTypes.Select(cellType => (cellType.Name, cellType.Parent))]);
        Genome = earlier?.Genome
            ?? new Genome(manifest.Genome, manifest.Chromosomes.Select(entry => (entry.Name, entry.Length)));
        shards = earlier?.shards ?? new ShardList(Genome, manifest.Chromosomes);
        HasProbes = manifest.Samples.Any(sample => sample.Unit == SiteUnit.Probe);
        Files = new DatasetFiles(this);
        tables = earlier?.tables.For(Files) ?? new ColumnFiles(Folder, Files, cache);
    }

    public string Folder { get; }

    public string Name => NameOf(Folder);

    public Manifest Manifest { get; }

    public LineageTree Tree { get; }

    public Genome Genome { get; }

    /// <summary>In genome order.</summary>
    public IReadOnlyList<Shard> Shards => shards.All;

    /// <summary>The shards of each file in a table of sites.</summary>
    public IReadOnlyList<IReadOnlyList<Shard>> ShardsByFile => shards.ByFile;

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
        catch (Exception error) when (error is ArgumentException or NullReferenceException or OverflowException)
        {
            throw DatasetException.Damaged(DatasetLayout.Manifest, "its tree or its chromosomes are inconsistent");
        }
    }

    /// <summary>The same build, further on. Its chromosomes and their sites must stay as they are.</summary>
    public Dataset With(Func<Manifest, Manifest> change) => new(Folder, change(Manifest), cache: null, earlier: this);

    public IReadOnlyList<Shard> ShardsOf(Chromosome chromosome) => shards.ByChromosome[chromosome.Index];

    public IEnumerable<Shard> ShardsOverlapping(Locus locus) =>
        ShardsOf(locus.Chromosome).Where(shard => shard.Span.Overlaps(locus.Span));

    /// <summary>Rows of a shard that take in every site that shares a base with the span, and a few more.</summary>
    public Range RowsAround(Shard shard, Interval span)
    {
        using var file = OpenShard(DatasetLayout.SitesPart, shard);
        return ShardFile.RowsAround(file, shard, span, LongestSite);
    }

    public CallShard OpenCalls(Shard shard) => OpenCalls(shard, ..);

    public CallShard OpenCalls(Shard shard, Range rows) =>
        new(OpenShard(DatasetLayout.CallsPart, shard), RowsInFile(shard, rows), Manifest.Samples);

    public SiteShard OpenSites(Shard shard) => OpenSites(shard, ..);

    public SiteShard OpenSites(Shard shard, Range rows) =>
        new(OpenShard(DatasetLayout.SitesPart, shard), RowsInFile(shard, rows));

    public ContextShard OpenContext(Shard shard) => OpenContext(shard, ..);

    public ContextShard OpenContext(Shard shard, Range rows) =>
        new(OpenShard(DatasetLayout.ContextPart, shard), RowsInFile(shard, rows));

    /// <summary>Only if <see cref="HasCountModel"/>, as for <see cref="OpenChanges"/>.</summary>
    public EstimateShard OpenEstimates(Shard shard) => OpenEstimates(shard, ..);

    public EstimateShard OpenEstimates(Shard shard, Range rows) =>
        new(OpenShard(DatasetLayout.EstimatesPart, shard), RowsInFile(shard, rows));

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

    private static Range RowsInFile(Shard shard, Range rows)
    {
        var (first, count) = rows.GetOffsetAndLength(shard.Sites);
        return (shard.FirstRow + first)..(shard.FirstRow + first + count);
    }

    private string FolderOf(string part) => Manifest.Parts.GetValueOrDefault(part)
        ?? throw DatasetException.Damaged(DatasetLayout.Manifest, $"it lists no {part}");

    private string RelativePathOf(PartFile file) => DatasetLayout.PathOf(FolderOf(file.Part), file.Name);

    private ColumnFile OpenTable(PartFile file) => tables.OpenTable(RelativePathOf(file));

    private ColumnFile OpenShard(string part, Shard shard) => tables.OpenSites(FolderOf(part), shard.File);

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
