using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Ingest.Merging;
using PhyloEpi.Tracks.Precompute.Ingest.Placement;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Comparison;

/// <summary>
/// Keeps the reads of a bounded number of sites while shards stream by. Each kilobase of the genome draws a fixed lot,
/// and those below a bar are kept whole. The bar halves when there are too many, so the result is evenly spread and
/// does not depend on threads or on the size of shards.
/// </summary>
internal sealed class SiteSample(int sampleCount)
{
    private const int WindowBases = 1024;
    private const int MostCells = 2_000_000;
    private const int LowestLimit = 8_192;
    private const int HighestLimit = 65_536;

    /// <summary>2^64 over the golden ratio: its multiples spread as evenly as any can.</summary>
    private const ulong GoldenStep = 0x9E3779B97F4A7C15;

    private readonly int mostSites = Math.Clamp(MostCells / sampleCount, LowestLimit, HighestLimit);
    private readonly Lock gate = new();
    private List<Stretch> kept = [];
    private int keptSites;
    private ulong bar = ulong.MaxValue;

    private IReadOnlyList<ReadCounts> Stretches => [.. InOrder.Select(stretch => stretch.Counts)];

    private IEnumerable<Stretch> InOrder => kept.OrderBy(stretch => (stretch.Chromosome, stretch.Counts.Starts[0]));

    /// <summary>In the genome's order, and without X and Y unless there is nothing else.</summary>
    public IReadOnlyList<ReadCounts> AutosomalStretches(Genome genome)
    {
        var autosomal = InOrder.Where(stretch => !SexChromosomes.Includes(genome.Chromosomes[stretch.Chromosome].Name));
        return autosomal.Any() ? [.. autosomal.Select(stretch => stretch.Counts)] : Stretches;
    }

    public void Add(Chromosome chromosome, ReadCounts counts)
    {
        lock (gate)
        {
            var added = new Stretch(chromosome.Index, counts);
            var drawn = Drawn(added);
            while (drawn.Length + keptSites > mostSites)
            {
                bar /= 2;
                kept = [.. kept.SelectMany(stretch => Part(stretch, Drawn(stretch)))];
                keptSites = kept.Sum(stretch => stretch.Counts.SiteCount);
                drawn = Drawn(added);
            }

            keptSites += drawn.Length;
            kept.AddRange(Part(added, drawn));
        }
    }

    /// <summary>Every site's place, in order.</summary>
    public long[] SitePlaces() => [.. InOrder.SelectMany(
        stretch => stretch.Counts.Starts, (stretch, start) => Places.Of(stretch.Chromosome, start))];

    /// <summary>Each sample's level at every site; NaN where it has no reads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[][] Levels()
    {
        var stretches = Stretches;
        var levels = new float[sampleCount][];
        for (var sample = 0; sample < sampleCount; sample++)
        {
            levels[sample] = new float[stretches.Sum(stretch => stretch.SiteCount)];
            var next = 0;
            foreach (var stretch in stretches)
            {
                for (var site = 0; site < stretch.SiteCount; site++)
                {
                    levels[sample][next++] = (float)stretch.Methylated[sample][site] / stretch.Total[sample][site];
                }
            }
        }

        return levels;
    }

    private static Stretch[] Part(Stretch stretch, int[] sites) =>
        sites is [] ? [] : [stretch with { Counts = SiteSubset.Of(stretch.Counts, sites) }];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Drawn(Stretch stretch)
    {
        var drawn = new List<int>();
        var starts = stretch.Counts.Starts;
        for (var site = 0; site < starts.Length; site++)
        {
            var window = (ulong)Places.Of(stretch.Chromosome + 1, starts[site] / WindowBases);
            if (window * GoldenStep <= bar)
            {
                drawn.Add(site);
            }
        }

        return [.. drawn];
    }

    private sealed record Stretch(int Chromosome, ReadCounts Counts);
}
