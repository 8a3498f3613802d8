using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Calls;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>The first half of ingest, which needs only one file: it parses the calls and sorts them into a spill file.</summary>
public static class CallIngest
{
    private const int EnoughMisplacedRows = 5;

    /// <param name="bytesRead">Told how many more bytes of the call file have been read.</param>
    public static void Run(Study study, int fileIndex, string spillPath, Action<long>? bytesRead = null)
    {
        var file = study.Files[fileIndex];
        Parse(study, file, file.Layout, spillPath, bytesRead);
        if (file.Layout.HasStrand && HasMisplacedMinusStrand(spillPath))
        {
            Parse(study, file, file.Layout with { MinusIsOnG = !file.Layout.MinusIsOnG }, spillPath, null);
        }
    }

    /// <summary>Whether the two strands of a CpG ended up one base apart instead of together.</summary>
    private static bool HasMisplacedMinusStrand(string spillPath)
    {
        using var spill = new Spill(spillPath);
        var probe = spill.Probe();
        return probe.HasStrandPairs && probe.AdjacentAcrossStrands >= Math.Max(EnoughMisplacedRows, 0.9 * probe.Adjacent);
    }

    private static void Parse(Study study, StudyFile file, CallLayout layout, string spillPath, Action<long>? bytesRead)
    {
        using var writer = new SpillWriter(spillPath, layout.Samples.Count);
        var tally = CallFile.Read(file.Path, layout, study.Genome, study.Options.Hydroxymethyl, writer, bytesRead);
        writer.Sort();
        var usable = tally.Read - tally.Dropped.Sum();
        if (usable == 0)
        {
            throw InputException.In(
                file.Path, $"none of its {tally.Read:N0} rows has reads of a CpG{IngestReport.Reasons(tally.Dropped)}.");
        }

        // A few arise when positions are lifted from another assembly. Many mean that samples or strands were run together.
        if (100 * writer.Repeated > usable)
        {
            var (chromosome, position) = writer.FirstRepeated;
            throw InputException.In(file.Path, $"{writer.Repeated:N0} of {usable:N0} rows repeat the position of another, as at "
                + $"{study.Genome.Chromosomes[chromosome].Name} {position}. Give each replicate its own file and its "
                + "own row in the sheet.");
        }

        tally.Dropped[(int)DropReason.Repeated] = writer.Repeated;
        writer.Finish(new SpillSummary(tally, MinusWasMoved: layout.MinusIsOnG != file.Layout.MinusIsOnG));
    }
}
