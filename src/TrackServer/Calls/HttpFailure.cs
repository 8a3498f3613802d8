namespace PhyloEpi.Tracks.TrackServer.Calls;

/// <summary>A refusal that is about the server rather than a dataset.</summary>
internal sealed class HttpFailure(int status, string message) : Exception(message)
{
    public int Status => status;

    public static HttpFailure NoSuchPath() =>
        new(StatusCodes.Status404NotFound, "There is nothing at this path. /openapi.json lists the routes.");
}
