using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Arrays;

/// <summary>Where a probe lies, in the manifest's own numbering, or why it lies nowhere.</summary>
internal readonly record struct ProbePlace(DropReason? Problem, int Chromosome = 0, int Position = 0);

/// <summary>The positions of an array's probes. Its rows are read when the first is asked for, by any thread.</summary>
public sealed class ProbeManifest
{
    private readonly Lazy<ManifestRows> rows;

    private ProbeManifest(ArrayHead head, ManifestColumns columns, Genome genome)
    {
        Path = head.Path;
        FirstBase = columns.FirstBase;
        BaseReason = $"as is usual for a manifest's {Wording.Quote(head.Header![columns.Position])}";
        rows = new(() => new ManifestRows(head, columns, genome));
    }

    public string Path { get; }

    /// <summary>The 0-based position of each placed probe's C, in no order.</summary>
    public IEnumerable<(int Chromosome, int Start)> Cpgs => rows.Value.Places.Values
        .Where(place => place.Problem is null)
        .Select(place => (place.Chromosome, place.Position - FirstBase));

    internal int FirstBase { get; }

    internal string BaseReason { get; }

    /// <summary>The probes of CpGs.</summary>
    internal int Count => rows.Value.Count;

    /// <summary>Why it is taken to be for the study's assembly, as the end of a sentence.</summary>
    internal string Assumption => rows.Value.Assumption;

    public static ProbeManifest Open(string path, Genome genome)
    {
        var head = InputFile.IsBbi(path) ? null : ArrayHead.Read(path);
        if (head?.Header is not { } header || ManifestColumns.For(header, genome) is not { } columns)
        {
            throw InputException.In(path, "this is no manifest of a known kind. One has a header, probe ids such as "
                + "cg00000029, and the columns CHR and MAPINFO (Illumina, GEO), CpG_chrm and CpG_beg (Zhou), or chr "
                + "and pos (minfi).");
        }

        // Of Illumina's two columns of ids, this one has the suffixes.
        var suffixed = header.Find("ilmnid");
        return new ProbeManifest(suffixed < 0 ? head : head with { IdColumn = suffixed }, columns, genome);
    }

    /// <summary>Tables come with and without suffixes, so the whole id is tried first, and then its CpG.</summary>
    internal ProbePlace Find(ProbeId id)
    {
        var places = rows.Value.Places;
        return places.TryGetValue(id, out var place) || places.TryGetValue(id.Bare, out place)
            ? place
            : new ProbePlace(DropReason.NotInManifest);
    }
}
