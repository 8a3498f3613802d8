using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Precompute.Ingest.Placement;

/// <summary>
/// Settles each file's first base by where its rows fall in the reference, and refuses a wrong assembly.
/// </summary>
internal static class ReferenceEvidence
{
    /// <summary>With the wrong first base, a little over half of the rows of both strands still hit a CpG.</summary>
    private const double LeastShareOnCpg = 0.7;

    /// <summary>For a file of all contexts. By chance, 0.4 of the rows hit a C or G, and 0.7 in islands.</summary>
    private const double LeastShareOnCytosine = 0.9;

    /// <summary>A format's own first base stands unless the other scores clearly better.</summary>
    private const double NearlyAsGood = 0.95;

    /// <summary>Returns the files that it cannot judge, since the reference lacks the chromosomes looked at.</summary>
    public static ParsedFile[] Settle(Study study, ParsedFile[] files, Problems problems)
    {
        study.Reference!.CheckAgainst(study.Genome);
        var hits = files.ToDictionary(file => file, _ => new Hits[] { new(), new() });
        foreach (var (file, map, place, isMinus) in RowsOnReference(study, files))
        {
            hits[file][0].Add(map, Places.PositionOf(place), isMinus, file.IsOnC);
            hits[file][1].Add(map, Places.PositionOf(place) - 1, isMinus, file.IsOnC);
        }

        foreach (var file in files.Where(file => hits[file][0].Rows > 0))
        {
            problems.Check(() => Settle(file, hits[file]));
        }

        return [.. files.Where(file => hits[file][0].Rows == 0)];
    }

    /// <summary>The places of the reference's CpGs within a base of the files' probed rows, in order.</summary>
    public static long[] CpgsNear(Study study, ParsedFile[] files)
    {
        var cpgs = new SortedSet<long>();
        foreach (var (_, map, place, _) in RowsOnReference(study, files))
        {
            cpgs.UnionWith(new[] { place - 1, place, place + 1 }.Where(near => map.IsCpg(Places.PositionOf(near))));
        }

        return [.. cpgs];
    }

    /// <summary>Chromosome by chromosome, so that each is read once.</summary>
    private static IEnumerable<(ParsedFile File, CpgMap Map, long Place, bool IsMinus)> RowsOnReference(
        Study study, ParsedFile[] files)
    {
        var rows = files.ToDictionary(file => file, ByChromosome);
        foreach (var chromosome in rows.Values.SelectMany(groups => groups, (_, group) => group.Key).Distinct())
        {
            if (study.Reference!.ReadCpgs(study.Genome.Chromosomes[chromosome]) is not { } map)
            {
                continue;
            }

            foreach (var file in files)
            {
                foreach (var (place, isMinus) in rows[file][chromosome])
                {
                    yield return (file, map, place, isMinus);
                }
            }
        }
    }

    private static ILookup<int, (long Place, bool IsMinus)> ByChromosome(ParsedFile file) =>
        file.Probe.Rows.ToLookup(row => Places.ChromosomeOf(row.Place));

    private static void Settle(ParsedFile file, Hits[] byBase)
    {
        // Rows that are all Cs under one numbering are all Gs under the other, and give the same sites.
        var best = (byBase[1].Score, byBase[1].OnC).CompareTo((byBase[0].Score, byBase[0].OnC)) > 0 ? 1 : 0;
        if (file.FirstBase is { } own && byBase[own].Fits && byBase[own].Score >= NearlyAsGood * byBase[best].Score)
        {
            file.Settle(own, $"{file.BaseReason} and the reference confirms");
        }
        else if (!byBase[best].Fits)
        {
            var cause = file.Layout.Rows == SiteUnit.Probe
                ? "The manifest is for another assembly; check --manifest, --reference and --genome."
                : "The calls are for another assembly, or for another base such as 6mA; check --reference and "
                    + "--genome.";
            throw InputException.In(file.File.Path, $"only {byBase[0].Share} of the rows looked up lie on a CpG of the "
                + $"reference if they are 0-based, and {byBase[1].Share} if 1-based. {cause}");
        }
        else if (file.Layout.IsBaseStated)
        {
            throw InputException.In(file.File.Path, $"the sheet's format makes it {1 - best}-based, which puts "
                + $"{byBase[1 - best].Share} of the rows looked up on a CpG of the reference; {best}-based puts "
                + $"{byBase[best].Share}. Say {best}-based in the format.");
        }
        else
        {
            var surprise = file.FirstBase is null ? "" : $", although {file.Layout.Format} is not";
            file.Settle(best, $"as the reference shows{surprise}");
        }
    }

    /// <summary>Where a file's rows fall under one numbering.</summary>
    private sealed class Hits
    {
        private int onCpg;
        private int onCytosine;

        public int Rows { get; private set; }

        public int OnC { get; private set; }

        public int Score => onCpg + onCytosine;

        public string Share => $"{100.0 * onCpg / Rows:F0}%";

        public bool Fits => onCpg >= LeastShareOnCpg * Rows || onCytosine >= LeastShareOnCytosine * Rows;

        public void Add(CpgMap map, int position, bool isMinus, bool isOnC)
        {
            var mayBeOnG = !isOnC;
            var isCytosine = isMinus ? map.IsG(position + 1) : map.IsC(position) || (mayBeOnG && map.IsG(position));
            Rows++;
            OnC += map.IsCpg(position) ? 1 : 0;
            onCpg += map.IsCpg(position) || (mayBeOnG && map.IsCpg(position - 1)) ? 1 : 0;
            onCytosine += isCytosine ? 1 : 0;
        }
    }
}
