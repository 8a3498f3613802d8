using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Arrays;

/// <summary>Tells from a table which array it is from, and so which manifest it needs.</summary>
internal static class ManifestAdvice
{
    /// <summary>A later array lacks up to a fifth of an earlier one's probes, and its manifest still serves.</summary>
    private const double MostAbsent = 0.2;

    /// <summary>Of so few probes, half may be absent by the luck of the selection.</summary>
    private const int FewProbes = 1_000;

    /// <summary>A manifest with fewer probes is no array's whole one, but a user's selection.</summary>
    private const int FewestProbesOfArray = 20_000;

    private static readonly Platform[] Platforms =
    [
        new("27K", "HM27", 27_578, HasSuffixes: false, IsMouse: false, ["GPL8490"]),
        new("450K", "HM450", 486_427, HasSuffixes: false, IsMouse: false, ["GPL13534", "GPL16304"]),
        new("EPIC v1", "EPIC", 867_926, HasSuffixes: false, IsMouse: false, ["GPL21145", "GPL23976"]),
        new("MSA", "MSA", 284_400, HasSuffixes: true, IsMouse: false, []),
        new("EPIC v2", "EPICv2", int.MaxValue, HasSuffixes: true, IsMouse: false, ["GPL33022"]),
        new("mouse", "MM285", int.MaxValue, HasSuffixes: true, IsMouse: true, ["GPL30650"]),
    ];

    public static InputException NoneGiven(ArrayHead head, Genome? genome) => InputException.In(
        head.Path, $"its rows are probes, such as {Wording.Quote(head.FirstRow[head.IdColumn])}, and --manifest must "
            + $"give their positions. {Download(head, genome)}");

    /// <summary>Refuses a manifest for another array, or warns if it still places most of a few probes.</summary>
    /// <param name="probes">The table's probes of CpGs.</param>
    /// <param name="absent">How many of those the manifest lacks.</param>
    public static string? OnOtherArray(ArrayTable table, Genome genome, long probes, long absent)
    {
        var listed = table.Manifest.Count;
        var isSelection = listed < FewestProbesOfArray && probes - absent >= (1 - MostAbsent) * listed;
        if (absent <= MostAbsent * probes || isSelection)
        {
            return null;
        }

        var problem = $"{absent:N0} of its {probes:N0} probes of CpGs are not in "
            + $"{Path.GetFileName(table.Manifest.Path)}, so that manifest is for another array. "
            + Download(table.Head, genome);
        return probes < FewProbes && 2 * absent <= probes ? problem : throw InputException.In(table.Head.Path, problem);
    }

    private static string Download(ArrayHead head, Genome? genome)
    {
        var (platforms, clue) = Candidates(head, genome);
        string FileOf(Platform platform)
        {
            var usual = platform.IsMouse ? "mm10" : "hg38";
            return $"{platform.Zhou}.{(genome?.Name is "hg19" or "mm39" ? genome.Name : usual)}.manifest.tsv.gz";
        }

        var files = platforms is [var only]
            ? $"Going by {clue}, it is from the {only.Name} array. Download {FileOf(only)}"
            : "Download the file for its array ("
                + string.Join("; ", platforms.Select(platform => $"{platform.Name}: {FileOf(platform)}")) + ")";
        return $"{files} from https://zwdzwd.github.io/InfiniumAnnotation, or Illumina's manifest as CSV.";
    }

    private static (Platform[] Platforms, string Clue) Candidates(ArrayHead head, Genome? genome)
    {
        var accession = head.GeoLine("!Sample_platform_id")?[1];
        if (Array.Find(Platforms, platform => platform.Accessions.Contains(accession)) is { } named)
        {
            return ([named], $"its platform {accession}");
        }

        if (genome?.Name.StartsWith("mm", StringComparison.Ordinal) == true)
        {
            return ([.. Platforms.Where(platform => platform.IsMouse)], "the genome");
        }

        var (probes, suffixed) = CountProbes(head);
        var hasSuffixes = 2 * suffixed > probes;
        Platform[] fitting = [.. Platforms.Where(platform => !platform.IsMouse && probes <= platform.Probes
            && (hasSuffixes ? platform.HasSuffixes : platform.Name != "MSA"))];

        // Filters seldom take a quarter of the probes, so a table that nearly fills an array is from that one.
        var isNearlyFull = probes > 0.75 * fitting[0].Probes;
        return (isNearlyFull ? fitting[..1] : fitting, $"its {probes:N0} probes");
    }

    private static (int Probes, int Suffixed) CountProbes(ArrayHead head)
    {
        var (probes, suffixed) = (0, 0);
        using var rows = head.OpenRows();
        while (rows.Read())
        {
            var id = ProbeId.Parse(rows[head.IdColumn]);
            probes += id is null ? 0 : 1;
            suffixed += id?.Suffix > 0 ? 1 : 0;
        }

        return (probes, suffixed);
    }

    /// <param name="Zhou">What Zhou's files call it.</param>
    /// <param name="Probes">The most that a table from it has.</param>
    /// <param name="Accessions">Those of GEO's platforms.</param>
    private sealed record Platform(
        string Name, string Zhou, int Probes, bool HasSuffixes, bool IsMouse, string[] Accessions);
}
