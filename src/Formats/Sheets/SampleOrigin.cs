using PhyloEpi.Tracks.Model;

namespace PhyloEpi.Tracks.Formats.Sheets;

/// <summary>Whom a sample was taken from, and with which others it was handled. Null stands for unknown.</summary>
public sealed record SampleOrigin(string? Donor = null, Sex Sex = Sex.Unknown, string? Batch = null);
