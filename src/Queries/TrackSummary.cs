using PhyloEpi.Tracks.V1;
using Dataset = PhyloEpi.Tracks.Datasets.Dataset;
using Interval = PhyloEpi.Tracks.Regions.Interval;

namespace PhyloEpi.Tracks.Queries;

/// <summary>Bins a bigWig from its values. Its zoom levels would be faster, but their edges are not the bins'.</summary>
public static class TrackSummary
{
    private const int UsualBins = 100;

    public static Summary Answer(Dataset dataset, SummaryRequest request, CancellationToken cancellation = default)
    {
        var track = Choices.Track(dataset, request.Track);
        if (track.Columns is not null)
        {
            throw Refusal.Malformed($"{track.Id} is a bigBed. Only a bigWig has numbers to summarise.");
        }

        var (chromosome, span) = Places.One(dataset, request.Region, request.Interval);
        var count = Math.Min(span.Length, Limits.Count("The number of bins", request.Bins, UsualBins, Limits.Bins));
        var bins = Enumerable.Range(0, count)
            .Select(bin => new Bin { Start = Edge(bin), End = Edge(bin + 1), Min = float.NaN, Max = float.NaN })
            .ToArray();
        var sums = new double[count];
        var first = 0;
        using var reader = dataset.OpenTrack(track);
        foreach (var (bases, value) in reader.Values(chromosome.Name, span))
        {
            cancellation.ThrowIfCancellationRequested();
            while (bins[first].End <= bases.Start)
            {
                first++;
            }

            for (var index = first; index < count && bins[index].Start < bases.End; index++)
            {
                var bin = bins[index];
                var shared = bases.SharedBases(new Interval(bin.Start, bin.End));
                sums[index] += (double)value * shared;
                bin.CoveredBases += shared;
                (bin.Min, bin.Max) = (float.MinNumber(bin.Min, value), float.MaxNumber(bin.Max, value));
            }
        }

        foreach (var (bin, sum) in bins.Zip(sums))
        {
            bin.Mean = sum / bin.CoveredBases;
        }

        return new Summary { Chrom = chromosome.Name, Bins = { bins }, Simulated = dataset.Manifest.Simulated };

        int Edge(int bin) => span.Start + (int)((long)bin * span.Length / count);
    }
}
