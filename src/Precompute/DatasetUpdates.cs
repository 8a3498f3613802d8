using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Precompute;

/// <summary>How a stage adds to the dataset that it was given.</summary>
internal static class DatasetUpdates
{
    public static Dataset WithNotes(this Dataset dataset, IEnumerable<string> notes) =>
        dataset.With(manifest => manifest with { Notes = [.. manifest.Notes, .. notes] });

    public static Dataset WithTotals(this Dataset dataset, Func<Totals, Totals> change) =>
        dataset.With(manifest => manifest with { Totals = change(manifest.Totals) });

    /// <summary>A finished part's name, as an ingredient of a later one; null if the dataset lacks it.</summary>
    public static string? PartName(this Dataset dataset, string role) =>
        dataset.Manifest.Parts.GetValueOrDefault(role);

    public static string? ChecksumOf(this Dataset dataset, InputRole role) =>
        dataset.Manifest.Inputs.FirstOrDefault(input => input.Role == role)?.Sha256;
}
