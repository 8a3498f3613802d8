using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Queries;

/// <summary>Bins a bigWig's values. Its zoom levels would be faster, but their edges are not the bins'.</summary>
public static class TrackSummary
{
    private const int UsualBins = 100;

    public static V1.Summary Answer(Dataset dataset, V1.SummaryRequest request, CancellationToken cancellation)
    {
        var track = Choices.Track(dataset, request.Track);
        if (track.Columns is not null)
        {
            throw Refusal.Malformed($"{track.Id} is a bigBed. Only a bigWig has numbers to summarise.");
        }

        var (chromosome, span) = Places.One(dataset, request.Region, request.Interval);
        var bins = EmptyBins(span, Limits.Count("The number of bins", request.Bins, UsualBins, Limits.Bins));
        var sums = new double[bins.Length];
        var first = 0;
        using var reader = dataset.OpenTrack(track);
        foreach (var (bases, value) in reader.Values(chromosome.Name, span))
        {
            cancellation.ThrowIfCancellationRequested();
            while (bins[first].End <= bases.Start)
            {
                first++;
            }

            for (var index = first; index < bins.Length && bins[index].Start < bases.End; index++)
            {
                var bin = bins[index];
                var shared = bases.SharedBases(new Interval(bin.Start, bin.End));
                sums[index] += (double)value * shared;
                bin.CoveredBases += shared;
                bin.Min = float.MinNumber(bin.Min, value);
                bin.Max = float.MaxNumber(bin.Max, value);
            }
        }

        foreach (var (bin, sum) in bins.Zip(sums))
        {
            bin.Mean = sum / bin.CoveredBases;
        }

        return new V1.Summary { Chrom = chromosome.Name, Bins = { bins }, Simulated = dataset.Manifest.Simulated };
    }

    private static V1.Bin[] EmptyBins(Interval span, int wanted)
    {
        var count = Math.Min(span.Length, wanted);
        return
        [
            .. Enumerable.Range(0, count)
                .Select(bin => new V1.Bin { Start = Edge(bin), End = Edge(bin + 1), Min = float.NaN, Max = float.NaN }),
        ];

        int Edge(int bin) => span.Start + (int)((long)bin * span.Length / count);
    }
}
