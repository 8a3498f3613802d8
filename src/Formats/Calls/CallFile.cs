using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Calls;

/// <summary>A file of methylation calls in any of the known formats.</summary>
public static class CallFile
{
    private const string Binned = "its values are for bins or regions. A value for each CpG or cytosine is needed.";

    /// <summary>Finds out how to read the file from its start, and throws for the faults that show there.</summary>
    /// <param name="format">The sample sheet's format column.</param>
    public static CallLayout Detect(string path, string format, IReadOnlyList<SampleRequest> samples, Genome? genome)
    {
        var choice = FormatChoice.Parse(format, path);
        var layout = InputFile.IsBbi(path)
            ? DescribeBigWig(path, choice, samples)
            : new FormatDetector(path, choice, samples).Detect();
        layout = choice.ApplyTo(layout);

        if (genome is not null && layout.Head is null)
        {
            BbiInput.Open(path, genome, bigWig: true).Dispose();
        }
        else if (genome is not null)
        {
            new CallParser(path, layout, genome, Hydroxymethyl.Unmethylated, new NoSink()).CheckHead();
        }

        return layout;
    }

    /// <param name="bytesRead">Told how many more bytes of the file have been read.</param>
    public static CallTally Read(
        string path, CallLayout layout, Genome genome, Hydroxymethyl hydroxymethyl, ICallSink sink, Action<long>? bytesRead)
    {
        if (layout.Head is not null)
        {
            return new CallParser(path, layout, genome, hydroxymethyl, sink).ReadAll(bytesRead);
        }

        var tally = ReadBigWig(path, layout, genome, sink);
        bytesRead?.Invoke(InputStamp.Of(path).Bytes);
        return tally;
    }

    internal static long[] NoDrops() => new long[Enum.GetValues<DropReason>().Length];

    internal static int Millionths(double level) => (int)((level * ReadCounts.LevelScale) + 0.5);

    private static CallLayout DescribeBigWig(string path, FormatChoice choice, IReadOnlyList<SampleRequest> samples) =>
        choice.Name is null or CallFormat.BigWig && samples.All(sample => sample.Column == "")
            ? new(CallFormat.BigWig, [.. samples.Select(sample => new SampleColumns(sample, ""))], 0, "as bigwig is")
            : throw InputException.In(path, "this is a bigWig of one sample, which the sheet's format or column contradicts.");

    /// <summary>Writers join equal neighbours into one interval, so each base of an interval counts as a row.</summary>
    private static CallTally ReadBigWig(string path, CallLayout layout, Genome genome, ICallSink sink)
    {
        const int LongestRun = 1_000;
        using var input = BbiInput.Open(path, genome, bigWig: true);
        var levels = new LevelEvidence(path, layout.Unit, columnCount: 1);
        var (read, dropped, intervals, wide) = (0L, NoDrops(), 0L, 0L);
        foreach (var (name, chromosome) in input.Chromosomes)
        {
            foreach (var (span, level) in input.Reader.Values(name, BbiInput.Everything))
            {
                read += span.Length;
                if (chromosome is null || float.IsNaN(level))
                {
                    dropped[(int)(chromosome is null ? DropReason.UnknownSequence : DropReason.NoReads)] += span.Length;
                    continue;
                }

                intervals++;
                wide += span.Length > Interval.SiteLength ? 1 : 0;
                var problem = span.End > chromosome.Length ? ChromosomeLookup.BeyondTheEnd(span.End, chromosome, genome)
                    : !levels.Add(0, level)
                        ? $"the value at {new Locus(chromosome, span)} should be {levels.Expectation}, but is {level}."
                    : span.Length > LongestRun || (wide > LongestRun && 2 * wide > intervals) ? Binned
                    : null;
                if (problem is not null)
                {
                    throw InputException.In(path, problem);
                }

                for (var position = span.Start; position < span.End; position++)
                {
                    sink.Add(0, chromosome, CallRow.KeyOf(position, isMinus: false), Millionths(level), ReadCounts.LevelScale);
                }
            }
        }

        return 2 * wide > intervals
            ? throw InputException.In(path, Binned)
            : new CallTally(read, dropped, levels.IsPercent(layout.IsUnitStated));
    }

    private sealed class NoSink : ICallSink
    {
        public void Add(int sample, Chromosome chromosome, uint key, int methylated, int total)
        {
        }
    }
}
