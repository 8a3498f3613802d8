using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries.Viewer;

/// <summary>
/// All that the viewer reads, as a finite set of named <see cref="Piece"/>s. The server makes one when it is asked for,
/// and an export writes them all, so one viewer serves both. The format is private to the viewer of the same release.
/// </summary>
public sealed class ViewerData(Dataset dataset, CancellationToken cancellation = default)
{
    /// <summary>Relative to the viewer's page. Every piece but the study lies in a folder named by the build.</summary>
    public const string Folder = "view";

    public const string StudyFile = "study.bin";

    private const int ListRows = 6000;
    private const int ChangesInWideTile = 200;
    private const int FeaturesInTile = 10_000;

    private static readonly string[] Directions = ["", "gain", "loss"];

    private readonly Tiling tiling = new(dataset);
    private readonly Findings findings = new(dataset, cancellation);

    /// <summary>Whether no server will stand behind the viewer, to search names and explain sites.</summary>
    public bool IsStatic { get; init; }

    /// <summary>Whether tiles have each sample's read counts beside its levels.</summary>
    public bool WithReads { get; init; } = true;

    /// <summary>Whether a piece is a tile of single sites, which takes milliseconds.</summary>
    public static bool IsQuick(string file) => file.Split('-') is ["tile", _, "0", _];

    /// <param name="reword">Applied to the texts that may name the user's files.</param>
    public byte[] Study(Func<string, string> reword)
    {
        var description = DatasetDescription.Of(dataset, withChromosomes: true);
        description.Notes.Clear();
        description.Warnings.Clear();
        description.Warnings.AddRange(dataset.Manifest.Warnings.Select(reword));
        List<V1.Sample> samples = [.. findings.Rows<V1.Sample>(new V1.SamplesRequest())];
        samples.ForEach(sample => (sample.File, sample.Evidence) = (reword(sample.File), reword(sample.Evidence)));
        return Piece.Of(new()
        {
            ["dataset"] = description,
            ["nodes"] = DatasetDescription.Tree(dataset).Nodes,
            ["tracks"] = DatasetDescription.Tracks(dataset).Tracks,
            ["samples"] = samples,
            ["branches"] = findings.Rows<V1.LineageBranch>(new V1.BranchesRequest()).ToList(),
            ["strongest"] = findings.StrongestPlace(),
            ["unit"] = $"{dataset.Manifest.Samples.Min(sample => sample.Unit)}",
            ["hasOwnSequence"] = dataset.Manifest.PathOf(DatasetLayout.Sequence) is not null,
            ["hasBrowserFiles"] = IsStatic || dataset.Manifest.Files?.ContainsKey(DatasetLayout.IgvSession) == true,
            ["isStatic"] = IsStatic,
            ["zoomStep"] = Tiling.ZoomStep,
            ["mostTiles"] = Tiling.MostTiles,
        });
    }

    /// <summary>The file name of every piece but the study, and how to make it.</summary>
    public IEnumerable<(string File, Func<byte[]> Make)> Pieces() =>
        Lists().Concat(dataset.Genome.Chromosomes.SelectMany(PiecesOf)).Concat(IsStatic ? NamePages.Of(dataset) : []);

    public byte[] Make(string file)
    {
        var chromosomes = dataset.Genome.Chromosomes;
        var candidates = file.Split('-', '.') is ["tile" or "index", var digits, ..]
            ? chromosomes.Where(chromosome => $"{chromosome.Index}" == digits).SelectMany(PiecesOf)
            : Lists();
        return candidates.FirstOrDefault(piece => piece.File == file).Make?.Invoke()
            ?? throw Refusal.Unknown("The viewer has no such data. Reload the page.");
    }

    /// <summary>A place counts for as many rows as it has changes, so that no list is large.</summary>
    private static byte[] Top<TRow>(IEnumerable<TRow> rows)
    {
        List<TRow> top = [];
        var room = ListRows;
        using var next = rows.GetEnumerator();
        while (room > 0 && next.MoveNext())
        {
            top.Add(next.Current);
            room -= (next.Current as V1.Change[])?.Length ?? 1;
        }

        return Piece.Of(new() { ["rows"] = top, ["hasMore"] = room <= 0 && next.MoveNext() });
    }

    private static object[] Feature(Interval span, string name, Strand strand) =>
        [span.Start, span.End, name, $"{strand}"];

    private static List<object[]> Features(IEnumerable<Feature> features) =>
        [.. features.Select(feature => Feature(feature.Locus.Span, feature.Name, feature.Strand))];

    private IEnumerable<(string File, Func<byte[]> Make)> Lists()
    {
        foreach (var (name, dynamicOnly) in new[] { ("dynamic", true), ("dense", false) })
        {
            var request = new V1.RegionsRequest { Ranked = true, DynamicOnly = dynamicOnly };
            yield return ($"{name}.bin", () => Top(findings.Rows<V1.Region>(request)));
        }

        // The root is no branch, so its number is free to mean all of them.
        for (var node = 0; dataset.HasCountModel && node < dataset.Tree.Count; node++)
        {
            var branch = node == 0 ? null : dataset.Tree.Names[node];
            foreach (var direction in Directions)
            {
                yield return ($"changes-{node}{direction}.bin", () => Top(findings.Places(branch, direction)));
                if (branch is not null && direction != "" && dataset.Manifest.Enrichment is not null)
                {
                    yield return ($"enrichment-{node}{direction}.bin", () => Top(findings.Enriched(branch, direction)));
                }
            }
        }
    }

    private IEnumerable<(string File, Func<byte[]> Make)> PiecesOf(Chromosome chromosome)
    {
        if (tiling.SiteCount(chromosome) > 0)
        {
            yield return ($"index-{chromosome.Index}.bin", () => IndexPiece(chromosome));
        }

        foreach (var tile in tiling.TilesOf(chromosome))
        {
            yield return ($"tile-{tile.Name}.bin", () => TilePiece(tile));
        }
    }

    private byte[] IndexPiece(Chromosome chromosome)
    {
        var (starts, reaches) = tiling.IndexOf(chromosome);
        return Piece.Of(new() { ["starts"] = starts, ["reaches"] = reaches });
    }

    private byte[] TilePiece(Tile tile)
    {
        var locus = tiling.LocusOf(tile);
        var isWide = tile.Zoom > 0;
        var changes = findings.ChangesAt(locus, ranked: isWide);
        using var probes = isWide ? null : dataset.OpenProbes();
        Dictionary<string, object?> fields = new()
        {
            ["rows"] = tile.Rows,
            ["changes"] = (isWide ? changes.Take(ChangesInWideTile) : changes).ToList(),
            ["regions"] = isWide ? [] : findings.RegionsAt(locus).ToList(),
            ["genes"] = Features(dataset.Genes.Overlapping(locus)),
            ["islands"] = Features(dataset.Islands.Overlapping(locus)),
            ["probes"] = Features(probes?.Overlapping(locus) ?? []),
            ["features"] = OwnFeatures(locus, isWide ? 0 : FeaturesInTile),
        };
        return Piece.Of(fields, new TileColumns(dataset, tiling, tile, WithReads));
    }

    /// <summary>Those given to the build. Null if there are too many, since a part would pass for all.</summary>
    private List<object[]>? OwnFeatures(Locus locus, int most)
    {
        List<object[]> features = [];
        foreach (var track in dataset.Manifest.Tracks.Where(track => track.Kind == TrackKind.Features))
        {
            using var reader = dataset.OpenTrack(track);
            features.AddRange(reader.Items(locus.Chromosome.Name, locus.Span).Take(most + 1).Select(item =>
                Feature(item.Span, item.Columns.Split('\t')[0], Strand.Unknown)));
            if (features.Count > most)
            {
                return null;
            }
        }

        return features;
    }
}
