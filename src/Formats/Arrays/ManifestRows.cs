using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Arrays;

/// <summary>Reads a manifest's probes of CpGs, and refuses one that can be seen to be for another assembly.</summary>
internal sealed class ManifestRows
{
    /// <summary>Two probes that most human arrays have, and their 1-based positions in each assembly.</summary>
    private static readonly (int Probe, string Assembly, int Position)[] Landmarks =
    [
        (29, "hg19", 53_468_112), (29, "hg38", 53_434_200),
        (292, "hg18", 28_797_601), (292, "hg19", 28_890_100), (292, "hg38", 28_878_779),
    ];

    private readonly ArrayHead head;
    private readonly ManifestColumns columns;
    private readonly Genome genome;
    private readonly ChromosomeLookup lookup;
    private readonly Dictionary<string, string?> assemblyOfBuild = [];
    private readonly Dictionary<string, int> rowsByAssembly = [];
    private InputException? beyondTheEnd;
    private string? landmarkAssembly;
    private int onUnknownSequences;

    public ManifestRows(ArrayHead head, ManifestColumns columns, Genome genome)
    {
        this.head = head;
        this.columns = columns;
        this.genome = genome;
        lookup = new ChromosomeLookup(genome);
        using var rows = head.OpenRows();
        while (rows.Read() && !rows[0].SequenceEqual("[Controls]"u8))
        {
            if (ProbeId.Parse(rows[head.IdColumn]) is { } id)
            {
                Add(id, PlaceOf(rows, id));
            }
        }

        Assumption = JudgeAssembly();
        if (beyondTheEnd is not null || 2 * onUnknownSequences > Count)
        {
            throw beyondTheEnd ?? InputException.In(head.Path, ChromosomeLookup.MostlyUnknown(lookup.Unknown, genome));
        }
    }

    /// <summary>A suffixed probe is here under its bare id too.</summary>
    public Dictionary<ProbeId, ProbePlace> Places { get; } = [];

    public int Count { get; private set; }

    /// <inheritdoc cref="ProbeManifest.Assumption"/>
    public string Assumption { get; }

    private bool IsGenomeKnown => KnownGenomes.Find(genome.Name) is not null;

    private void Add(ProbeId id, ProbePlace place)
    {
        Count++;
        Merge(id, place);
        if (id != id.Bare)
        {
            Merge(id.Bare, place);
        }
    }

    /// <summary>An id that is given two places has none.</summary>
    private void Merge(ProbeId id, ProbePlace place)
    {
        if (!Places.TryGetValue(id, out var earlier) || earlier.Problem is DropReason.Unplaced)
        {
            Places[id] = place;
        }
        else if (earlier != place && place.Problem is not DropReason.Unplaced)
        {
            Places[id] = new ProbePlace(DropReason.MultipleProbe);
        }
    }

    private ProbePlace PlaceOf(RowReader rows, ProbeId id)
    {
        if (rows.IsUnterminated && rows.Count < head.FirstRow.Cells.Length)
        {
            throw rows.Error("the last row is short of columns. The file seems to be truncated.");
        }

        var name = rows[columns.Chromosome];
        var text = rows[columns.Position];
        var isNowhere = Numbers.IsMissing(name) || name is [(byte)'0' or (byte)'*'] || name.SequenceEqual("chr0"u8);
        if (isNowhere || Numbers.IsMissing(text) || text is [(byte)'0'] || name.SequenceEqual("MULTI"u8))
        {
            return new ProbePlace(DropReason.Unplaced);
        }

        var position = Numbers.Position(text);
        if (position < 0)
        {
            throw rows.Expected(columns.Position, "a position, in plain digits");
        }

        NoteLandmark(rows, id, position);
        if (IsOfOtherBuild(rows))
        {
            return new ProbePlace(DropReason.Unplaced);
        }

        if (lookup.Find(rows, columns.Chromosome) is not { } chromosome)
        {
            onUnknownSequences++;
            return new ProbePlace(DropReason.UnknownSequence);
        }

        if (position > chromosome.Length)
        {
            beyondTheEnd ??= rows.Error(ChromosomeLookup.BeyondTheEnd(position, chromosome, genome));
        }

        return new ProbePlace(Problem: null, chromosome.Index, position);
    }

    private void NoteLandmark(RowReader rows, ProbeId id, int position)
    {
        foreach (var (probe, assembly, expected) in Landmarks)
        {
            var offset = position + 1L - columns.FirstBase - expected;
            if (probe == id.Number && Math.Abs(offset) == 1)
            {
                throw rows.Error($"cg{probe:D8} lies one base off its C in {assembly}. The column "
                    + $"{head.Header![columns.Position]} must be {columns.FirstBase}-based, and not moved by strand.");
            }

            landmarkAssembly = probe == id.Number && offset == 0 ? assembly : landmarkAssembly;
        }
    }

    /// <summary>Illumina leaves a few probes on an older assembly than the rest.</summary>
    private bool IsOfOtherBuild(RowReader rows)
    {
        if (columns.Build < 0)
        {
            return false;
        }

        var build = rows.Text(columns.Build);
        if (!assemblyOfBuild.TryGetValue(build, out var assembly))
        {
            assembly = assemblyOfBuild[build] = ManifestColumns.AssemblyOfBuild(build, genome);
        }

        if (assembly is not null)
        {
            rowsByAssembly[assembly] = rowsByAssembly.GetValueOrDefault(assembly) + 1;
        }

        return assembly is not null && assembly != genome.Name && IsGenomeKnown;
    }

    private string JudgeAssembly()
    {
        var name = Path.GetFileName(head.Path);
        var ofRows = rowsByAssembly.Count > 0 ? rowsByAssembly.MaxBy(entry => entry.Value).Key : null;
        (string? Assembly, string Reason)[] bestFirst =
        [
            (landmarkAssembly, "the positions of known probes show"),
            (columns.Assembly, $"its column {head.Header![columns.Position]} says"),
            (ofRows, $"its column {head.Header[columns.Build]} says"),
            (ManifestColumns.AssemblyInName(head.Path), "its name says"),
        ];
        var (assembly, reason) = Array.Find(bestFirst, clue => clue.Assembly is not null);
        if (assembly is null || (assembly != genome.Name && !IsGenomeKnown))
        {
            return $"the probes were placed by {name}, which is assumed to be for {genome.Name}: nothing in it tells. "
                + "--reference would.";
        }

        return assembly == genome.Name
            ? $"the probes were placed by {name}, which is for {assembly}, as {reason}."
            : throw InputException.In(head.Path, $"this manifest is for {assembly}, as {reason}, but --genome is "
                + $"{genome.Name}. Give a manifest for {genome.Name}, or --genome {assembly}.");
    }
}
