using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>Settles each file's first base by where its rows fall in the reference, and refuses a wrong assembly.</summary>
internal static class ReferenceEvidence
{
    /// <summary>With the wrong first base, a little over half of the rows of a file with both strands still hit a CpG.</summary>
    private const double LeastShareOnCpg = 0.7;

    /// <summary>For a file of all contexts. By chance, 0.4 of the rows hit a C or G, and 0.7 in islands.</summary>
    private const double LeastShareOnCytosine = 0.9;

    /// <summary>Returns the files that it cannot judge, since the reference lacks the chromosomes looked at.</summary>
    public static ParsedFile[] Settle(ReferenceSequence reference, Genome genome, ParsedFile[] files, Problems problems)
    {
        reference.CheckAgainst(genome);
        var hits = files.Select(_ => new Hits[] { new(), new() }).ToArray();
        var ranges = files.Select(file => file.Probe.Chromosomes().ToDictionary()).ToArray();
        foreach (var chromosome in ranges.SelectMany(range => range.Keys).Distinct())
        {
            if (reference.ReadCpgs(genome.Chromosomes[chromosome]) is not { } map)
            {
                continue;
            }

            foreach (var (index, file) in files.Index())
            {
                foreach (var (position, isMinus) in file.Probe.Rows(ranges[index].GetValueOrDefault(chromosome)))
                {
                    hits[index][0].Add(map, position, isMinus, file.IsOnC);
                    hits[index][1].Add(map, position - 1, isMinus, file.IsOnC);
                }
            }
        }

        foreach (var (file, byBase) in files.Zip(hits).Where(pair => pair.Second[0].Rows > 0))
        {
            problems.Check(file.File.Path, _ => Settle(file, byBase));
        }

        return [.. files.Where((_, index) => hits[index][0].Rows == 0)];
    }

    private static void Settle(ParsedFile file, Hits[] byBase)
    {
        // Rows that are all Cs under one numbering are all Gs under the other, and give the same sites.
        var best = (byBase[1].Score, byBase[1].OnC).CompareTo((byBase[0].Score, byBase[0].OnC)) > 0 ? 1 : 0;
        if (file.FirstBase is { } believed && byBase[believed].Fits && byBase[believed].Score >= 0.95 * byBase[best].Score)
        {
            file.Settle(believed, $"{file.BaseReason} and the reference confirms");
        }
        else if (!byBase[best].Fits)
        {
            throw InputException.In(file.File.Path, $"only {byBase[0].Share} of the rows looked up lie on a CpG of the reference "
                + $"if they are 0-based, and {byBase[1].Share} if 1-based. The calls are for another assembly; check "
                + "--reference and --genome.");
        }
        else if (file.Layout.IsBaseStated)
        {
            throw InputException.In(file.File.Path, $"the sheet's format makes it {1 - best}-based, which puts "
                + $"{byBase[1 - best].Share} of the rows looked up on a CpG of the reference; {best}-based puts "
                + $"{byBase[best].Share}. Correct the format, or leave it empty.");
        }
        else
        {
            file.Settle(best, $"as the reference shows{(file.FirstBase is null ? "" : $", although {file.Layout.Format} is not")}");
        }
    }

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
            Rows++;
            OnC += map.IsCpg(position) ? 1 : 0;
            onCpg += map.IsCpg(position) || (!isOnC && map.IsCpg(position - 1)) ? 1 : 0;
            onCytosine += (isMinus ? map.IsG(position + 1) : map.IsC(position) || (!isOnC && map.IsG(position))) ? 1 : 0;
        }
    }
}
