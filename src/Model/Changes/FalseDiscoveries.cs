using PhyloEpi.Tracks.Model.Levels;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>Gives regions q-values, from the scores that the same scan finds where nothing changes.</summary>
/// <param name="nullScores">In descending order.</param>
/// <param name="scale">The study's number of sites over the null's.</param>
internal sealed class FalseDiscoveries(double[] nullScores, double scale)
{
    // Above its best few scores, the null is continued by the exponential tail that maximal segments have.
    private const int TailScores = 30;

    // The null has no real changes to put on a wrong branch, and no faulty samples. Its count is doubled to allow for them.
    private const double Caution = 2;

    /// <summary>Joins the parts of regions that tiles cut. They must come in the order of their tiles.</summary>
    public static List<BranchChange> Join(IEnumerable<BranchChange> parts)
    {
        List<BranchChange> regions = [];
        Dictionary<(int Branch, bool IsGain, int Chromosome, int End), int> endingAt = [];
        foreach (var part in parts)
        {
            if (endingAt.Remove((part.Branch, part.IsGain, part.Sites.Chromosome, part.Sites.First), out var index))
            {
                var before = regions[index];
                var sites = before.Sites with { End = part.Sites.End };
                regions[index] = before with
                {
                    Sites = sites,
                    LastStart = part.LastStart,
                    Delta = (before.Delta * before.Sites.Count + part.Delta * part.Sites.Count) / sites.Count,
                    Score = before.Score + part.Score,
                    Alternative = (before.Score >= part.Score ? before : part).Alternative,
                };
            }
            else
            {
                index = regions.Count;
                regions.Add(part);
            }

            if (part.Sites.End % CountModel.TileLength == 0)
            {
                endingAt[(part.Branch, part.IsGain, part.Sites.Chromosome, part.Sites.End)] = index;
            }
        }

        return regions;
    }

    /// <summary>The regions with their q-values, the worst first.</summary>
    public IEnumerable<BranchChange> Rate(List<BranchChange> regions)
    {
        var tail = Math.Min(TailScores, nullScores.Length);
        var tailStart = tail < nullScores.Length ? nullScores[tail] : ChangeScan.MinScore;

        // The scores are log-likelihood ratios, whose tail falls by e for each unit at best.
        var tailLength = Math.Max(1, nullScores.Take(tail).Sum(score => score - tailStart) / Math.Max(tail, 1));
        var (qValue, called, nullsAbove) = (1.0, regions.Count, nullScores.Length);
        foreach (var region in regions.OrderBy(region => region.Score))
        {
            while (nullsAbove > 0 && nullScores[nullsAbove - 1] < region.Score)
            {
                nullsAbove--;
            }

            var expected = region.Score > tailStart ? (tail + 1) * Math.Exp((tailStart - region.Score) / tailLength) : nullsAbove + 1;
            qValue = Math.Min(qValue, Caution * scale * expected / called--);
            yield return region with { QValue = qValue };
        }
    }
}
