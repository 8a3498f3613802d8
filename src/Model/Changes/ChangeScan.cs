using PhyloEpi.Tracks.Model.Levels;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>Finds candidate regions: on each branch and in each direction, the runs of sites that score highest.</summary>
internal sealed class ChangeScan(ModelTables tables, BranchEvidence evidence)
{
    public const double MinScore = 1;

    private const int MinSites = 3;
    private const int MaxGap = 1000;

    // A site with no evidence does not extend a run, and no one site can carry it.
    private const float SiteCost = 0.3f;
    private const float MaxSiteScore = 8;

    // A run ends once it has fallen this far below its best.
    private const float MaxDrop = 7;

    private static readonly double RivalMargin = Math.Log(10);
    private static readonly double NeededBelow = Math.Log(0.1f);

    /// <summary>The candidates' parts within <paramref name="kept"/>. The reads begin at rank <paramref name="firstRank"/>.</summary>
    public List<BranchChange> Find(int[] starts, int firstRank, SiteRange kept)
    {
        List<Run> runs = [];
        foreach (var split in evidence.Splits)
        {
            AddRuns(runs, starts, split, evidence.Gains[split.Branch]);
            AddRuns(runs, starts, split, evidence.Losses[split.Branch]);
        }

        List<BranchChange> changes = [];
        foreach (var run in Winners(runs))
        {
            var (first, end) = (Math.Max(run.First, kept.First - firstRank), Math.Min(run.End, kept.End - firstRank));
            if (first < end)
            {
                changes.Add(new BranchChange(
                    kept with { First = firstRank + first, End = firstRank + end },
                    starts[first],
                    starts[end - 1],
                    run.Branch,
                    run.Direction.Deltas[first..end].Average(),
                    run.Score * (end - first) / (run.End - run.First),
                    run.Rival));
            }
        }

        return changes;
    }

    private void AddRuns(List<Run> runs, int[] starts, BranchSplit split, BranchEvidence.Direction direction)
    {
        var scores = direction.Scores;
        for (var first = 0; first < starts.Length; first++)
        {
            if (scores[first] <= SiteCost)
            {
                continue;
            }

            var (sum, best, last) = (0f, 0f, first);
            for (var site = first; site < starts.Length && (site == first || starts[site] - starts[site - 1] <= MaxGap); site++)
            {
                sum += Math.Min(scores[site], MaxSiteScore) - SiteCost;
                (best, last) = sum > best ? (sum, site) : (best, last);
                if (sum <= Math.Max(0, best - MaxDrop))
                {
                    break;
                }
            }

            if (last + 1 - first >= MinSites && best / DesignEffect(starts.AsSpan(first..(last + 1))) is var score and >= MinScore)
            {
                int? rival = split.Twins is [var twin, ..] ? twin : null;
                runs.Add(new Run(split.Branch, direction, first, last + 1, score) { Rival = rival });
            }

            first = last;
        }
    }

    // How many times the variance of a sum over these sites exceeds that of independent ones.
    private double DesignEffect(ReadOnlySpan<int> starts)
    {
        var (correlation, toEarlier, pairs) = (tables.Parameters.Correlation, 0.0, 0.0);
        for (var site = 1; site < starts.Length; site++)
        {
            toEarlier = (toEarlier + 1) * correlation.Decay(starts[site] - starts[site - 1]);
            pairs += toEarlier;
        }

        return 1 + 2 * correlation.Share * pairs / starts.Length;
    }

    // One event lends support to the branches around it too. So a run that overlaps a better one stands only if its
    // sites still need this branch to change when the other is free to jump.
    private List<Run> Winners(List<Run> runs)
    {
        List<Run> winners = [];
        foreach (var run in runs.OrderByDescending(run => run.Score))
        {
            var better = winners.Find(winner => winner.Overlaps(run) && winner.Branch != run.Branch);
            if (better is null || evidence.LogSteady[run.Branch][run.First..run.End].Average() < NeededBelow)
            {
                winners.Add(run);
            }
            else if (better.Score - run.Score < RivalMargin)
            {
                better.Rival ??= run.Branch;
            }
        }

        return winners;
    }

    private sealed record Run(int Branch, BranchEvidence.Direction Direction, int First, int End, double Score)
    {
        public int? Rival { get; set; }

        public bool Overlaps(Run other) => First < other.End && other.First < End;
    }
}
