using PhyloEpi.Tracks.Formats;

namespace PhyloEpi.Tracks.Precompute.Ingest.Placement;

/// <summary>Refuses a file whose rows lie closer than CpGs can, where no reference will pick the CpGs out.</summary>
internal static class Spacing
{
    private const double HighestLevelOfAllCytosines = 0.25;
    private const int RowsPerStray = 20;
    private const int FewestRowsAssumed = 100;

    public static void Check(ParsedFile file)
    {
        var probe = file.Probe;
        var remedy = file.Layout.Format == "modkit"
            ? "Add --reference to keep only the CpGs, or run modkit with --cpg."
            : "Add --reference to keep only the CpGs.";
        if (!file.Layout.HasContext && probe.IsAsDenseAsAllCytosines && probe.MeanLevel < HighestLevelOfAllCytosines)
        {
            var doubt = $"its rows are so dense and so unmethylated that they seem to include CHG and CHH. {remedy}";
            if (!file.Layout.IsNamed)
            {
                throw InputException.In(file.File.Path, $"{doubt} Only if they are all CpGs, put {file.Layout.Format} "
                    + "in the sheet's format column.");
            }

            file.Notes.Add(doubt);
        }

        if (file.IsOnC && RowsPerStray * probe.Adjacent > Math.Max(probe.Count, FewestRowsAssumed))
        {
            throw InputException.In(file.File.Path, $"{probe.Adjacent:N0} of {probe.Count:N0} rows looked at put a CpG "
                + "one base after another, which cannot be. It has other contexts too, or its strands are not as "
                + $"{file.Layout.Format} has them. {remedy}");
        }
    }
}
