using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Annotation;

/// <summary>A bedGraph with one row for each CpG and its level, from which a simulation starts.</summary>
public static class LevelGraph
{
    private const int LevelColumn = 3;

    /// <summary>The sites in genome order.</summary>
    public static List<(Chromosome Chromosome, int Start, double Level)> Read(string path, Genome genome, int mostSites)
    {
        var head = TextHead.Read(path);
        using var rows = head.OpenRows(path);
        var lookup = new ChromosomeLookup(genome);
        SortedDictionary<Locus, double> levels = [];
        while (rows.Read())
        {
            if (head.IsNotData(rows))
            {
                continue;
            }

            var chromosome = lookup.Find(rows, 0) ?? throw rows.Expected(0, $"a chromosome of {genome.Name}");
            var span = rows.ReadSpan(1, 2, firstBase: 0, chromosome, genome);
            var level = Numbers.Real(rows[LevelColumn]);
            if (level is not (>= 0 and <= 1))
            {
                throw rows.Expected(LevelColumn, "a level from 0 to 1");
            }

            var site = new Locus(chromosome, Interval.OfSite(span.Start));
            if (span.Length > Interval.SiteLength || !levels.TryAdd(site, level))
            {
                throw rows.Error("this is not a single CpG, or repeats one. Give one row for each CpG.");
            }

            if (levels.Count > mostSites)
            {
                throw rows.Error($"a simulation takes at most {mostSites:N0} sites. Give fewer rows.");
            }
        }

        return levels.Count > 0
            ? [.. levels.Select(site => (site.Key.Chromosome, site.Key.Span.Start, site.Value))]
            : throw InputException.In(path, "it has no rows. Give a bedGraph: chromosome, start, end and level.");
    }
}
