using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Ingest.Placement;
using PhyloEpi.Tracks.Precompute.Ingest.Spills;
using PhyloEpi.Tracks.Precompute.Ingest.Tables;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>
/// The first half of ingest, which needs only one file: it parses the calls and sorts them into a spill.
/// </summary>
internal static class CallIngest
{
    /// <summary>A few arise when positions are lifted from another assembly.</summary>
    private const int RowsPerRepeat = 100;

    /// <param name="bytesRead">Told how many more bytes of the call file have been read.</param>
    public static void Run(
        Study study, int fileIndex, string spillPath, Action<long>? bytesRead = null, long lastLine = long.MaxValue)
    {
        var file = study.Files[fileIndex];
        var layout = file.Layout with { LastLine = lastLine };
        if (layout.Rows != SiteUnit.Cpg)
        {
            TableIngest.Run(study, file, layout, spillPath, bytesRead);
            return;
        }

        var tally = Parse(study, file, layout, spillPath, bytesRead);

        // Two things show only once the rows have been read, and each makes them be read again.
        if (tally.HasManyMiscalls)
        {
            layout = layout with { DropsMiscalls = true };
            Parse(study, file, layout, spillPath);
        }

        if (layout.HasStrand && HasMisplacedMinusStrand(spillPath))
        {
            Parse(study, file, layout with { MinusIsOnG = !layout.MinusIsOnG }, spillPath);
        }
    }

    /// <summary>Refuses a file without a usable row, or whose values are no levels.</summary>
    public static void RefuseUseless(StudyFile file, CallLayout layout, CallTally tally)
    {
        if (tally.Read == tally.Dropped.Sum())
        {
            var cause = tally.OtherModification is { } other ? $" It holds {Wording.Quote(other)}; 5mC is needed." : "";
            var wanted = layout.Rows == SiteUnit.Cpg ? "reads of a CpG" : "a value with a place";
            var reasons = IngestReport.Reasons(tally.Dropped);
            throw InputException.In(file.Path, $"none of its {tally.Read:N0} rows has {wanted}{reasons}.{cause}");
        }

        if (tally.LooksLikeDepths && !layout.IsUnitStated)
        {
            throw InputException.In(file.Path, $"{IngestReport.LikeDepths} Give the file of methylation levels. Only "
                + "if these truly are percentages, put percent in the sheet's format column.");
        }
    }

    private static bool HasMisplacedMinusStrand(string spillPath)
    {
        using var spill = new Spill(spillPath);
        return new Probe(spill).HasStrandsOneBaseApart;
    }

    private static CallTally Parse(
        Study study, StudyFile file, CallLayout layout, string spillPath, Action<long>? bytesRead = null)
    {
        using var writer = new SpillWriter(spillPath, layout.Samples.Count, file.Path);
        var tally = CallFile.Read(file.Path, layout, study.Genome, study.Options.Hydroxymethyl, writer, bytesRead);
        writer.Sort();
        var usable = tally.Read - tally.Dropped.Sum();
        if (RowsPerRepeat * writer.Repeated > usable)
        {
            var (chromosome, position) = writer.FirstRepeated;
            throw InputException.In(file.Path, $"{writer.Repeated:N0} of {usable:N0} rows repeat the position of "
                + $"another, as at {study.Genome.Chromosomes[chromosome].Name} {position}. "
                + SpillWriter.AdviceOnRepeats);
        }

        RefuseUseless(file, layout, tally);
        tally.Dropped[(int)DropReason.Repeated] = writer.Repeated;
        writer.Finish(new SpillSummary(tally, MinusWasMoved: layout.MinusIsOnG != file.Layout.MinusIsOnG));
        return tally;
    }
}
