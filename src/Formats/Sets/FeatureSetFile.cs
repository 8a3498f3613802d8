using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Sets;

/// <param name="Name">Null for a file that is one set.</param>
public sealed record FeatureSet(string? Name, IntervalSet Bases);

/// <summary>Reads a file of regions as one set, or as one for each name if its names repeat.</summary>
public static class FeatureSetFile
{
    // More than there are transcription factors or repeat families: such names are those of genes or peaks.
    private const int MostNames = 2000;

    // ChromHMM may only number its states. More numbers than it has states are scores.
    private const int MostNumberedNames = 100;

    private static readonly string[] Extensions =
        [".bed", ".narrowpeak", ".broadpeak", ".gappedpeak", ".bb", ".bigbed", ".bignarrowpeak"];

    /// <summary>The file itself, or a folder's files of regions by name.</summary>
    public static string[] In(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        string[] files = [.. Directory.EnumerateFiles(path).Where(IsOfRegions).Order(StringComparer.Ordinal)];
        return files.Length > 0
            ? files
            : throw InputException.In(path, $"the folder has no file that ends in {string.Join(", ", Extensions)}.");
    }

    /// <param name="notes">Gets what was assumed or skipped.</param>
    public static IReadOnlyList<FeatureSet> Read(string path, Genome genome, ICollection<string> notes)
    {
        Feature[] features = [.. AnnotationFile.Read(path, genome, AnnotationKind.Features, notes)];
        var byName = features.ToLookup(feature => feature.Name, feature => feature.Locus);
        if (!AreKinds(byName, features.Length))
        {
            return [new FeatureSet(null, new IntervalSet(features.Select(feature => feature.Locus)))];
        }

        var kinds = byName.OrderBy(loci => loci.Key, StringComparer.Ordinal);
        return [.. kinds.Select(loci => new FeatureSet(loci.Key is "" ? "unnamed" : loci.Key, new IntervalSet(loci)))];
    }

    /// <summary>A file's or a folder's name without its extension, and without that of gzip.</summary>
    public static string Stem(string path) => Directory.Exists(path)
        ? new DirectoryInfo(path).Name
        : Wording.WithoutControls(Path.GetFileNameWithoutExtension(Unpacked(path)));

    private static string Unpacked(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".gz" or ".bgz" ? Path.ChangeExtension(path, null) : path;

    private static bool IsOfRegions(string path) => !Path.GetFileName(path).StartsWith('.')
        && Extensions.Contains(Path.GetExtension(Unpacked(path)), StringComparer.OrdinalIgnoreCase);

    private static bool AreKinds(ILookup<string, Locus> byName, int features)
    {
        var withRepeatedName = byName.Where(loci => loci.Key != "" && loci.Count() > 1).Sum(loci => loci.Count());
        var areNumbers = byName.All(loci => !double.IsNaN(Numbers.Real(loci.Key)));
        var areScores = areNumbers
            && (byName.Count > MostNumberedNames || byName.Any(loci => Numbers.Integer(loci.Key) < 0));

        // UCSC names an island by its number of CpGs.
        var areIslands = byName.All(loci => loci.Key.StartsWith("CpG:", StringComparison.Ordinal));
        return byName.Count is > 1 and <= MostNames && 2 * withRepeatedName >= features && !areScores && !areIslands;
    }
}
