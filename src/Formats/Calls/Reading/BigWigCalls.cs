using PhyloEpi.Tracks.Formats.Calls.Detection;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Calls.Reading;

/// <summary>
/// Levels in a bigWig. Writers join equal neighbours into one interval, so each base counts as a row.
/// </summary>
internal sealed class BigWigCalls(string path, CallLayout layout, Genome genome)
{
    private const int LongestRun = 1_000;

    private readonly LevelEvidence levels = new(path, layout);
    private readonly long[] dropped = CallTally.NoDrops();
    private long intervals;
    private long wideIntervals;

    private bool IsMostlyWide => 2 * wideIntervals > intervals;

    public static CallLayout Describe(CallRequest request)
    {
        var namesColumn = request.Samples.Any(sample => sample.Column != "");
        if (namesColumn || request.Choice.Name is not (null or KnownFormats.BigWig))
        {
            throw InputException.In(
                request.Path, "this is a bigWig of one sample, which the sheet's format or column contradicts.");
        }

        SampleColumns[] samples = [.. request.Samples.Select(sample => new SampleColumns(sample, ""))];
        return request.Choice.ApplyTo(new CallLayout(KnownFormats.BigWig, samples, FirstBase: 0, "as bigwig is"));
    }

    public CallTally ReadAll(ICallSink sink)
    {
        var bases = 0L;
        foreach (var (chromosome, span, level) in Values())
        {
            bases += span.Length;
            if (chromosome is null)
            {
                dropped[(int)DropReason.UnknownSequence] += span.Length;
            }
            else if (levels.Add(0, level))
            {
                Add(chromosome, span, level, sink);
            }
            else if (float.IsNaN(level) || level == LevelEvidence.NoValue)
            {
                dropped[(int)DropReason.NoReads] += span.Length;
            }
            else
            {
                var place = $"{chromosome.Name}:{span.Start + 1L}";
                throw InputException.In(path, $"the value at {place} should be {levels.Expectation}, but is {level}.");
            }
        }

        return IsMostlyWide
            ? throw Binned()
            : new CallTally(bases, dropped, levels.IsPercent()) { LooksLikeDepths = levels.LooksLikeDepths };
    }

    public SeenCall? First()
    {
        var (chromosome, span, level) = Values().FirstOrDefault(value => value is (not null, _, > 0 and <= 100));
        if (chromosome is null)
        {
            return null;
        }

        var key = CallRow.KeyOf(span.Start, isMinus: false);
        var call = new CallRow(key, LevelEvidence.Millionths(level), ReadCounts.LevelScale);
        return new SeenCall(0, $"'{chromosome.Name} {span.Start} {span.End} {level}'", chromosome.Name, call);
    }

    private IEnumerable<(Chromosome? Chromosome, Interval Span, float Level)> Values()
    {
        using var input = BbiInput.Open(path, genome, bigWig: true);
        foreach (var (name, chromosome) in input.Chromosomes)
        {
            foreach (var (span, level) in input.Reader.Values(name, BbiInput.Everything))
            {
                yield return (chromosome, span, level);
            }
        }
    }

    private void Add(Chromosome chromosome, Interval span, float level, ICallSink sink)
    {
        if (span.End > chromosome.Length)
        {
            throw InputException.In(path, ChromosomeLookup.BeyondTheEnd(span.End, chromosome, genome));
        }

        intervals++;
        wideIntervals += span.Length > Interval.SiteLength ? 1 : 0;
        if (span.Length > LongestRun || (wideIntervals > LongestRun && IsMostlyWide))
        {
            throw Binned();
        }

        var millionths = LevelEvidence.Millionths(level);
        for (var position = span.Start; position < span.End; position++)
        {
            sink.Add(0, chromosome, CallRow.KeyOf(position, isMinus: false), millionths, ReadCounts.LevelScale);
        }
    }

    private InputException Binned() =>
        InputException.In(path, "its values are for bins or regions. A value for each CpG or cytosine is needed.");
}
