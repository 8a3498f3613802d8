using PhyloEpi.Tracks.Model.Enrichment.Matching;

namespace PhyloEpi.Tracks.Model.Enrichment.Sets;

/// <summary>A gene, and the places of the survey whose middles lie in its regulatory domain.</summary>
public readonly record struct GeneReach(string Name, int First, int End);

/// <summary>
/// Sets of genes. Each gene is a try, at the chance that any of the places in its domain is a change. Neighbours in one
/// set that share a place are one try, since one change would hit them both.
/// </summary>
public sealed class GeneSets(IEnumerable<IEnumerable<GeneReach>> sets)
{
    // Keeps the logarithm finite in a stratum of changes alone.
    private const double MostChance = 1 - 1e-6;

    private readonly GeneReach[][] genesBySet =
        [.. sets.Select(genes => genes.Where(gene => gene.First < gene.End).OrderBy(gene => gene.First).ToArray())];

    /// <summary>Leaves out the sets that no place of the background could have hit.</summary>
    public SetTest[] Test(Background background)
    {
        var totals = new RunningTotals(background);
        var tests = genesBySet.Select((_, set) => Test(set, background.Changes, totals));
        return [.. tests.Where(test => test.Expected > 0)];
    }

    private static IEnumerable<(int First, int End)> Joined(GeneReach[] genes)
    {
        for (var next = 0; next < genes.Length;)
        {
            var (_, first, end) = genes[next];
            for (; next < genes.Length && genes[next].First < end; next++)
            {
                end = Math.Max(end, genes[next].End);
            }

            yield return (first, end);
        }
    }

    private SetTest Test(int set, int[] changes, RunningTotals totals)
    {
        List<Tries> tries = [];
        List<int> members = [];
        var hits = 0;
        foreach (var (first, end) in Joined(genesBySet[set]))
        {
            if (totals.LogMisses[end] - totals.LogMisses[first] is < 0 and var logMiss)
            {
                var own = changes.AsSpan(totals.Changes[first]..totals.Changes[end]);
                tries.Add(new Tries(1, 1 - Math.Exp(logMiss)));
                members.AddRange(own);
                hits += own.IsEmpty ? 0 : 1;
            }
        }

        var hit = genesBySet[set].Where(gene => totals.Changes[gene.End] > totals.Changes[gene.First]);
        return new SetTest(set, hits, tries.Sum(own => own.Chance), HitChance.AtLeast(hits, tries), [.. members])
        {
            Genes = [.. hit.Select(gene => gene.Name).Distinct()],
        };
    }

    /// <summary>Sums over the places before each.</summary>
    private sealed class RunningTotals
    {
        public RunningTotals(Background background)
        {
            Changes = new int[background.Places.Length + 1];
            LogMisses = new double[Changes.Length];
            foreach (var stratum in background.Strata)
            {
                var logMiss = Math.Log(1 - Math.Min(MostChance, (double)stratum.Changes.Length / stratum.Count));
                Array.ForEach(stratum.Controls, control => LogMisses[control + 1] = logMiss);
                Array.ForEach(stratum.Changes, change => (Changes[change + 1], LogMisses[change + 1]) = (1, logMiss));
            }

            for (var place = 1; place < Changes.Length; place++)
            {
                Changes[place] += Changes[place - 1];
                LogMisses[place] += LogMisses[place - 1];
            }
        }

        public int[] Changes { get; }

        /// <summary>The logarithm of the chance that none is a change.</summary>
        public double[] LogMisses { get; }
    }
}
