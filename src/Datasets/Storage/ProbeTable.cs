using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>The probes of a study's arrays, each under its id and at its CpG. Replicate probes share a CpG.</summary>
public sealed class ProbeTable : LocusTable<Feature>
{
    private const int IdColumn = KeyColumns;
    private const int RowsByIdColumn = KeyColumns + 1;

    internal ProbeTable(ColumnFile file, Genome genome)
        : base(file, genome)
    {
    }

    /// <param name="probes">In genome order.</param>
    public static void Write(Stream stream, Genome genome, IReadOnlyList<(Locus Site, string Id)> probes)
    {
        string[] ids = [.. probes.Select(probe => probe.Id)];
        int[] rowsById =
            [.. Enumerable.Range(0, ids.Length).OrderBy(row => ids[row], StringComparer.OrdinalIgnoreCase)];
        Locus[] sites = [.. probes.Select(probe => probe.Site)];
        Write(stream, genome, sites, [Column.Of("probe", ids), Column.Of("rows_by_probe", rowsById)]);
    }

    /// <summary>The ids of each of these ascending sites' probes, joined by commas; empty if it has none.</summary>
    public string[] IdsAt(Chromosome chromosome, ReadOnlySpan<int> starts)
    {
        var ids = new string[starts.Length];
        var row = 0;
        for (var site = 0; site < ids.Length; site++)
        {
            var locus = new Locus(chromosome, Interval.OfSite(starts[site]));
            row = row < Count && LocusOf(row) < locus ? Sorted.CountWhile(Count, other => LocusOf(other) < locus) : row;
            ids[site] = "";
            for (; row < Count && LocusOf(row) == locus; row++)
            {
                ids[site] = ids[site] == "" ? IdOf(row) : $"{ids[site]},{IdOf(row)}";
            }
        }

        return ids;
    }

    /// <summary>In the order of their ids, and in any letter case.</summary>
    public IEnumerable<Feature> StartingWith(string text)
    {
        bool IsBefore(int rank) => StringComparer.OrdinalIgnoreCase.Compare(IdOf(RowOf(rank)), text) < 0;
        var first = Sorted.CountWhile(Count, IsBefore);
        return Enumerable.Range(first, Count - first)
            .Select(rank => Read(RowOf(rank)))
            .TakeWhile(probe => probe.Name.StartsWith(text, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The probe with this id, and those that add a suffix to it, as cg00000029_TC21 does.</summary>
    public IEnumerable<Feature> Named(string id) =>
        StartingWith(id).Take(1).Where(probe => probe.Name.Length == id.Length).Concat(StartingWith($"{id}_"));

    private protected override Feature Read(int row) => new(LocusOf(row), IdOf(row));

    private string IdOf(int row) => File.Text(IdColumn, row);

    private int RowOf(int rank) => Cell<int>(RowsByIdColumn, rank);
}
