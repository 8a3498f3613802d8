using System.Globalization;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets.Storage;

/// <summary>All dense regions.</summary>
public sealed class RegionTable : LocusTable<Region>
{
    private const int NameColumn = KeyColumns;
    private const int SitesColumn = KeyColumns + 1;
    private const int FastSitesColumn = KeyColumns + 2;
    private const int DynamicColumn = KeyColumns + 3;
    private const int MeanRateColumn = KeyColumns + 4;
    private const int ConservationColumn = KeyColumns + 5;
    private const int GeneColumn = KeyColumns + 6;
    private const int GeneDistanceColumn = KeyColumns + 7;
    private const int IslandColumn = KeyColumns + 8;
    private const int RankColumn = KeyColumns + 9;
    private const int NoGene = -1;

    internal RegionTable(ColumnFile file, Genome genome)
        : base(file, genome)
    {
    }

    /// <summary>Row numbers in the order of <see cref="Region.ByRank"/>, so dynamic regions first.</summary>
    public ReadOnlySpan<int> RowsByRank => File.Values<int>(RankColumn);

    /// <summary>Capitals and digits of one length: the only names that the search of every browser finds.</summary>
    public static string NameOfRow(int row) => $"R{row + 1:D8}";

    /// <summary>Writes regions, given in genome order, and names them.</summary>
    public static void Write(Stream stream, Genome genome, Region[] regions)
    {
        int[] rowsByRank = [.. Enumerable.Range(0, regions.Length).OrderBy(row => regions[row], Region.ByRank)];
        Write(stream, genome, Array.ConvertAll(regions, region => region.Locus),
        [
            Column.Of("name", regions.Select((_, row) => NameOfRow(row))),
            Column.Of("sites", Array.ConvertAll(regions, region => region.Sites)),
            Column.Of("fast_sites", Array.ConvertAll(regions, region => region.FastSites)),
            Column.Of("dynamic", Array.ConvertAll(regions, region => region.IsDynamic)),
            Column.Of("mean_rate", Array.ConvertAll(regions, region => region.MeanRate)),
            Column.Of("conservation", Array.ConvertAll(regions, region => region.Conservation)),
            Column.Of("gene", regions.Select(region => region.Gene ?? "")),
            Column.Of("gene_distance", Array.ConvertAll(regions, region => region.GeneDistance ?? NoGene)),
            Column.Of("island", regions.Select(region => region.Island ?? "")),
            Column.Of("rows_by_rank", rowsByRank),
        ]);
    }

    /// <summary>The region of that name, in any letter case.</summary>
    public Region? Find(string name)
    {
        if (name is not [_, .. var digits]
            || !int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return null;
        }

        var row = number - 1;
        var isKnown = row >= 0 && row < Count && name.Equals(NameOfRow(row), StringComparison.OrdinalIgnoreCase);
        return isKnown ? this[row] : null;
    }

    private protected override Region Read(int row)
    {
        var sites = Cell<int>(SitesColumn, row);
        var fastSites = Cell<int>(FastSitesColumn, row);
        var geneDistance = Cell<int>(GeneDistanceColumn, row);
        return new Region(LocusOf(row), sites, fastSites, Cell<bool>(DynamicColumn, row))
        {
            Name = File.Text(NameColumn, row),
            MeanRate = Cell<float>(MeanRateColumn, row),
            Conservation = Cell<float>(ConservationColumn, row),
            Gene = TextOrNull(GeneColumn, row),
            GeneDistance = geneDistance == NoGene ? null : geneDistance,
            Island = TextOrNull(IslandColumn, row),
        };
    }
}
