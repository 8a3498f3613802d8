namespace PhyloEpi.Tracks.Model.Changes.Scan;

/// <summary>
/// The sites of a stretch from <paramref name="First"/> up to but not including <paramref name="End"/>.
/// </summary>
internal readonly record struct Run(int First, int End)
{
    public int Count => End - First;

    public bool IsRegion => Count >= BranchChange.MinRegionSites;

    public Run[] Halves => [new(First, First + Count / 2), new(First + Count / 2, End)];

    public bool Overlaps(Run other) => First < other.End && other.First < End;
}

/// <summary>
/// Finds the runs of sites where two sides seem to differ. It only proposes places and their edges, quickly and
/// generously; <see cref="Places.PlaceFit"/> judges them.
/// </summary>
internal sealed class RunScan(int[] starts, float minChange)
{
    private const int MaxGap = 1000;

    // Scores are log-likelihood ratios. A lone site has more chances to look different than a run has.
    private const float MinRunScore = 3;
    private const float MinSiteScore = 4;

    // A site with no evidence does not extend a run, and a few that do not follow the others do not end it.
    private const float SiteCost = 0.1f;
    private const float BystanderScore = -2.5f;
    private const float MaxDrop = 7;

    // Near 0 and 1, a few stray reads would otherwise look like strong evidence.
    private const float MinReadVariance = 0.05f;

    private const float NoReads = 1e-3f;

    private readonly float[] higher = new float[starts.Length];
    private readonly float[] lower = new float[starts.Length];
    private readonly float[] differences = new float[starts.Length];
    private readonly float[] information = new float[starts.Length];

    /// <summary>The runs where one side is above the other, and then those where it is below.</summary>
    public List<Run> Find(Side one, Side other)
    {
        Compare(one, other);
        List<Run> runs = [];
        AddRuns(runs, direction: 1);
        AddRuns(runs, direction: -1);
        return runs;
    }

    private void Compare(Side one, Side other)
    {
        for (var site = 0; site < starts.Length; site++)
        {
            var oneWeight = Math.Max(one.Weights[site], NoReads);
            var otherWeight = Math.Max(other.Weights[site], NoReads);
            var oneLevel = one.Methylated[site] / oneWeight;
            var otherLevel = other.Methylated[site] / otherWeight;
            var middle = (oneLevel + otherLevel) / 2;
            var readVariance = float.MaxNative(middle * (1 - middle), MinReadVariance);
            higher[site] = float.MaxNative(oneLevel, otherLevel);
            lower[site] = float.MinNative(oneLevel, otherLevel);
            differences[site] = oneLevel - otherLevel;
            information[site] = oneWeight * otherWeight / ((oneWeight + otherWeight) * readVariance);
        }
    }

    private void AddRuns(List<Run> runs, int direction)
    {
        foreach (var (run, score) in BestRuns(new Run(0, starts.Length), direction * minChange))
        {
            if (run.Count == 1)
            {
                runs.Add(run);
                continue;
            }

            // A test for a small shift takes in the noise beside a large one, so the run is also tried as a large one.
            var cores = BestRuns(run, 2 * direction * minChange);
            var coreScore = cores.Sum(core => core.Score - MaxDrop) + MaxDrop;
            runs.AddRange(cores.Count > 0 && coreScore > score ? cores.Select(core => core.Run) : [run]);
        }
    }

    private List<(Run Run, float Score)> BestRuns(Run within, float shift)
    {
        List<(Run, float)> runs = [];
        var first = within.First;
        while (first < within.End)
        {
            if (differences[first] * shift <= 0 || Score(first, shift) <= 0)
            {
                first++;
                continue;
            }

            var (run, score) = Extend(first, within.End, shift);
            if (score >= (run.Count == 1 ? MinSiteScore : MinRunScore))
            {
                runs.Add((run, score));
            }

            first = run.End;
        }

        return runs;
    }

    private (Run Run, float Score) Extend(int first, int limit, float shift)
    {
        var sum = Score(first, shift);
        var best = sum;
        var end = first + 1;
        for (var site = end; site < limit && starts[site] - starts[site - 1] <= MaxGap; site++)
        {
            sum += Score(site, shift);
            if (sum > best)
            {
                best = sum;
                end = site + 1;
            }
            else if (sum <= Math.Max(0, best - MaxDrop))
            {
                break;
            }
        }

        return (new Run(first, end), best);
    }

    // A site that has no room for the whole shift speaks only of as much as it has.
    private float Score(int site, float shift)
    {
        var possible = shift > 0 ? float.MinNative(shift, 1 - lower[site]) : float.MaxNative(shift, -higher[site]);
        var score = possible * (differences[site] - possible / 2) * information[site];
        return float.MaxNative(score, BystanderScore) - SiteCost;
    }
}
