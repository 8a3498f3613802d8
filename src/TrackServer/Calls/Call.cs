using Microsoft.AspNetCore.Http.Features;

namespace PhyloEpi.Tracks.TrackServer.Calls;

/// <summary>What is known of one request while it is answered.</summary>
/// <param name="patience">How long the client may take over one step.</param>
internal sealed class Call(TimeSpan patience)
{
    public TimeSpan Patience => patience;

    /// <summary>Whether it has the token, or needs none.</summary>
    public bool MaySeeData { get; set; }

    /// <summary>Its place among the heavy calls, if it is one.</summary>
    public IDisposable? Admission { get; set; }

    /// <summary>For the metrics, since the HTTP status shows no failure in gRPC or in the middle of a reply.</summary>
    public int? FailureStatus { get; set; }

    public static Call Of(HttpContext context) => context.Features.GetRequiredFeature<Call>();
}
