using System.Collections.Concurrent;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>One build of a dataset. It never changes, holds no open file, and may be shared between threads.</summary>
public sealed class Dataset
{
    private readonly ColumnFileCache? cache;
    private readonly Shard[][] shardsByChromosome;

    // A build opens each shard once for each track. Keeping them mapped would count the whole dataset as its memory.
    private readonly ConcurrentDictionary<string, FileLayout> layoutsWithoutCache = [];
    private FittedModels? models;
    private FeatureIndex? genes;
    private FeatureIndex? namedGenes;
    private FeatureIndex? islands;
    private GeneNames? geneNames;
    private int[]? changeRowsByRank;

    /// <param name="manifest">During a build, one that lists the parts finished so far.</param>
    /// <param name="cache">Without one, a file is mapped for just as long as it is open.</param>
    public Dataset(string folder, Manifest manifest, ColumnFileCache? cache = null)
    {
        (Folder, Manifest, this.cache) = (Path.GetFullPath(folder), manifest, cache);
        Tree = new LineageTree([.. manifest.CellTypes.Select(cellType => (cellType.Name, cellType.Parent))]);
        Genome = new Genome(manifest.Genome, manifest.Chromosomes.Select(chromosome => (chromosome.Name, chromosome.Length)));
        shardsByChromosome = [.. Genome.Chromosomes.Select(chromosome => ShardsIn(manifest, chromosome))];
        Shards = [.. shardsByChromosome.SelectMany(shards => shards)];
    }

    public string Folder { get; }

    public string Name => NameOf(Folder);

    public Manifest Manifest { get; }

    public LineageTree Tree { get; }

    public Genome Genome { get; }

    /// <summary>In genome order.</summary>
    public IReadOnlyList<Shard> Shards { get; }

    public bool HasCountModel => Manifest.Parts.ContainsKey(DatasetLayout.EstimatesPart);

    public FittedModels Models => models ??= ReadParameters(DatasetLayout.Model, ParameterFile.Read);

    /// <summary>Null without the count model.</summary>
    public CountParameters? CountParameters =>
        Manifest.PathOf(DatasetLayout.CountModel) is null ? null : ReadParameters(DatasetLayout.CountModel, CountParameterFile.Read);

    /// <summary>Empty if none were given, as are the islands.</summary>
    public FeatureIndex Genes => genes ??= ReadFeatures(DatasetLayout.Genes);

    public FeatureIndex Islands => islands ??= ReadFeatures(DatasetLayout.Islands);

    /// <summary>The genes that have a name, or all under their positions if none has.</summary>
    public FeatureIndex NamedGenes => namedGenes ??= Genes.Named();

    public GeneNames GeneNames => geneNames ??= new GeneNames(Genes);

    /// <summary>For a table of changes that does not have its ranks.</summary>
    public int[] ChangeRowsByRank => changeRowsByRank ??= RankChanges();

    public static string NameOf(string folder) => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));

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

    public CallShard OpenCalls(Shard shard) => new(OpenShard(DatasetLayout.CallsPart, shard), Manifest.Samples);

    public SiteShard OpenSites(Shard shard) => new(OpenShard(DatasetLayout.SitesPart, shard));

    public ContextShard OpenContext(Shard shard) => new(OpenShard(DatasetLayout.ContextPart, shard));

    /// <summary>Only if <see cref="HasCountModel"/>, as for <see cref="OpenChanges"/>.</summary>
    public EstimateShard OpenEstimates(Shard shard) => new(OpenShard(DatasetLayout.EstimatesPart, shard));

    public RegionTable OpenRegions() => new(OpenColumns(DatasetLayout.Regions), Genome);

    public ChangeTable OpenChanges() => new(OpenColumns(DatasetLayout.Changes), Genome);

    /// <summary>Judged by its size, without reading it.</summary>
    public bool IsWhole(Track track) =>
        new FileInfo(Path.Combine(Folder, track.Path)) is { Exists: true } file && file.Length == track.Bytes;

    /// <summary>The reader reports damage as an <see cref="InputException"/> that names the track's relative path.</summary>
    public BbiReader OpenTrack(Track track) =>
        IsWhole(track) ? BbiReader.Open(Path.Combine(Folder, track.Path), track.Path) : throw DatasetException.NotWhole(track.Path);

    public string FullPathOf(PartFile file) => Path.Combine(Folder, RelativePathOf(file));

    /// <summary>For a few rows, which need not wait for all of <see cref="Genes"/> to be read.</summary>
    public FeatureTable OpenGenes() => new(OpenColumns(DatasetLayout.Genes), Genome);

    private static Shard[] ShardsIn(Manifest manifest, Chromosome chromosome) =>
    [
        .. manifest.Chromosomes[chromosome.Index].Shards
            .Select((shard, number) => new Shard(chromosome, number, shard.Sites, new Interval(shard.Start, shard.End))),
    ];

    private string RelativePathOf(PartFile file) =>
        Manifest.PathOf(file) ?? throw DatasetException.Damaged(DatasetLayout.Manifest, $"it lists no {file.Part}");

    private ColumnFile OpenColumns(PartFile file)
    {
        var relative = RelativePathOf(file);
        var path = Path.Combine(Folder, relative);
        if (cache is not null)
        {
            return cache.Open(path, relative);
        }

        var opened = new ColumnFile(path, relative, layoutsWithoutCache.GetValueOrDefault(relative));
        layoutsWithoutCache[relative] = opened.Layout;
        return opened;
    }

    private ColumnFile OpenShard(string part, Shard shard)
    {
        var name = new PartFile(part, shard.FileName);
        var file = OpenColumns(name);
        try
        {
            return file.Rows == shard.Sites && file.Values<int>(1)[0] == shard.Span.Start
                ? file.Share()
                : throw DatasetException.Damaged(RelativePathOf(name), "it does not hold the sites that the manifest lists");
        }
        finally
        {
            file.Dispose();
        }
    }

    private int[] RankChanges()
    {
        using var changes = OpenChanges();
        return changes.RankRows();
    }

    private FeatureIndex ReadFeatures(PartFile file)
    {
        using var table = new FeatureTable(OpenColumns(file), Genome);
        return new FeatureIndex(table);
    }

    private T ReadParameters<T>(PartFile file, Func<string, LineageTree, T> read)
    {
        try
        {
            return read(FullPathOf(file), Tree);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            throw DatasetException.Damaged(RelativePathOf(file), "it cannot be read");
        }
    }
}
