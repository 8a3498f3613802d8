using System.IO.Pipelines;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.Server.Tests.Hosting;

public sealed class RequestBodyTests
{
    [Fact]
    public void ABodyIsLetGoAfterItsClientHasHungUp()
    {
        var turn = new MemoryStream();
        var body = new RequestBody(new ResetStream(), new([1, 2, 3]), turn);

        body.Dispose();

        Assert.False(turn.CanRead);
    }

    // As Kestrel's reader is for the moment between a client's reset and the request's cancellation.
    private sealed class ResetStream : PipeReader
    {
        private static IOException Reset => new("The client reset the request stream.");

        public override void AdvanceTo(SequencePosition consumed) => throw Reset;

        public override void AdvanceTo(SequencePosition consumed, SequencePosition examined) => throw Reset;

        public override void CancelPendingRead() => throw Reset;

        public override void Complete(Exception? exception = null) => throw Reset;

        public override ValueTask<ReadResult> ReadAsync(CancellationToken cancellationToken = default) => throw Reset;

        public override bool TryRead(out ReadResult result) => throw Reset;
    }
}
