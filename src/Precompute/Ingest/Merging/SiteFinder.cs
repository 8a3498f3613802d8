using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Merging;

/// <summary>
/// Finds a chromosome's CpGs from the positions of all samples' rows. It is reused from one chromosome to the next.
/// Without a reference it works run by run, a run being marks at neighbouring positions.
/// </summary>
internal sealed class SiteFinder(SampleReader[] samples)
{
    private readonly Marks marks = new();
    private readonly RowWeights weights = new();
    private readonly StrandPairing pairing = new();
    private readonly List<int> doubtful = [];
    private readonly List<int> sites = [];

    /// <summary>Where strands were merged already, even two neighbours may be a stray row and a C.</summary>
    private readonly bool arePairsDoubtful =
        samples.Any(sample => sample.File is { IsOnC: false, Probe.LooksMerged: true })
        && !samples.Any(sample => sample.File is { IsOnC: false, Probe.HasStrandPairs: true });

    private int lastBase;

    /// <summary>The sites found so far that rest on the assumption that a row without a partner is a C.</summary>
    public long UnpairedSites { get; private set; }

    /// <summary>
    /// The 0-based position of each site's C, in order and two or more apart. Valid until the next call.
    /// </summary>
    /// <param name="map">Null if there is no reference.</param>
    public ReadOnlySpan<int> Find(Chromosome chromosome, CpgMap? map)
    {
        sites.Clear();
        lastBase = chromosome.Length - 1;
        var all = marks.Of(chromosome, samples);
        if (map is null)
        {
            ListDoubtful(all);
            PairStrands(all, weights.At(CollectionsMarshal.AsSpan(doubtful), samples));
        }
        else
        {
            PlaceOn(map, all);
        }

        return CollectionsMarshal.AsSpan(sites);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Mark> FirstRun(ReadOnlySpan<Mark> marks)
    {
        var length = 1;
        while (length < marks.Length && marks[length].Position == marks[0].Position + length)
        {
            length++;
        }

        return marks[..length];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsDoubtful(ReadOnlySpan<Mark> run) => run.Length > Interval.SiteLength
        || (run.Length == Interval.SiteLength && (run[1].IsKnownC || arePairsDoubtful));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceOn(CpgMap map, ReadOnlySpan<Mark> all)
    {
        foreach (var mark in all)
        {
            var start = map.IsCpg(mark.Position) ? mark.Position : mark.Position - 1;
            if (map.IsCpg(start))
            {
                Add(start);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListDoubtful(ReadOnlySpan<Mark> rest)
    {
        doubtful.Clear();
        while (!rest.IsEmpty)
        {
            var run = FirstRun(rest);
            rest = rest[run.Length..];
            if (IsDoubtful(run))
            {
                foreach (var mark in run)
                {
                    doubtful.Add(mark.Position);
                }
            }
        }
    }

    /// <param name="doubtfulWeights">One for each mark of the doubtful runs.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PairStrands(ReadOnlySpan<Mark> rest, ReadOnlySpan<RowWeight> doubtfulWeights)
    {
        while (!rest.IsEmpty)
        {
            var run = FirstRun(rest);
            rest = rest[run.Length..];
            if (IsDoubtful(run))
            {
                PairByWeight(run[0].Position, doubtfulWeights[..run.Length]);
                doubtfulWeights = doubtfulWeights[run.Length..];
            }
            else if (run is [{ IsKnownC: false } lone])
            {
                AddLone(lone.Position, isBeforeSite: false);
            }
            else
            {
                Add(run[0].Position);
            }
        }
    }

    private void PairByWeight(int first, ReadOnlySpan<RowWeight> run)
    {
        var startsSite = pairing.Choose(run);
        var index = 0;
        while (index < run.Length)
        {
            if (startsSite[index])
            {
                Add(first + index);
                index += Interval.SiteLength;
                continue;
            }

            // A known C that lost to its neighbour is left out. A row that may be a G becomes a site of its own.
            if (run[index].OfEitherBase > 0)
            {
                AddLone(first + index, isBeforeSite: startsSite[index + 1]);
            }

            index++;
        }
    }

    /// <summary>A row without a partner is taken for the C, unless there is no room for a G after it.</summary>
    private void AddLone(int position, bool isBeforeSite)
    {
        var isG = isBeforeSite || position == lastBase;
        UnpairedSites += isG ? 0 : 1;
        Add(isG ? position - 1 : position);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int start)
    {
        var firstFree = sites.Count == 0 ? 0 : sites[^1] + Interval.SiteLength;
        if (start >= firstFree && start < lastBase)
        {
            sites.Add(start);
        }
    }
}
