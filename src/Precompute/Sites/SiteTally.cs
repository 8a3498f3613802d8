using System.Text.Json;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Precompute.Sites;

/// <summary>The totals of some classified sites.</summary>
internal sealed record SiteTally(IReadOnlyList<long> SitesByCategory, long ImputedStates)
{
    private static readonly RateCategory[] Categories = Enum.GetValues<RateCategory>();

    public static SiteTally Of(ClassifiedSites sites, Observations observed) => new(
        Array.ConvertAll(Categories, category => (long)sites.Categories.AsSpan().Count(category)),
        observed.States.Sum(states => (long)states.AsSpan().Count(MethylationState.Missing)));

    public static SiteTally Sum(IReadOnlyList<SiteTally> tallies) => new(
        Array.ConvertAll(Categories, category => tallies.Sum(tally => tally.SitesByCategory[(int)category])),
        tallies.Sum(tally => tally.ImputedStates));

    public static SiteTally Read(string path) =>
        JsonSerializer.Deserialize<SiteTally>(File.ReadAllBytes(path), JsonSerializerOptions.Web)!;

    public void Write(Stream stream) => JsonSerializer.Serialize(stream, this, JsonSerializerOptions.Web);
}
