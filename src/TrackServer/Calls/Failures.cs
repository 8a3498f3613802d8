using Grpc.Core;
using Microsoft.Extensions.Logging;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;

namespace PhyloEpi.Tracks.TrackServer.Calls;

/// <summary>The one place where an exception becomes a status. Only our own messages reach a client.</summary>
internal sealed class Failures(Catalog catalog, ILogger logger)
{
    public Task RefuseAsync(HttpContext context, Exception error)
    {
        var cause = context.RequestAborted.IsCancellationRequested ? new OperationCanceledException() : error;
        var (status, code, message) = Record(context, cause, context.Request.RouteValues["dataset"] as string);
        var response = context.Response;
        if (response.HasStarted || code == StatusCode.Cancelled)
        {
            // Ending the reply as usual would pass half an answer off as a whole one.
            context.Abort();
            return Task.CompletedTask;
        }

        if (context.Request.IsGrpc())
        {
            response.ContentType = context.Request.ContentType;
            response.Headers.GrpcStatus = $"{(int)code}";
            response.Headers.GrpcMessage = message;
            return Task.CompletedTask;
        }

        return context.SendErrorAsync(status, message);
    }

    public RpcException ForGrpc(ServerCallContext context, Exception error, string? dataset)
    {
        // At a deadline the reply is closed a moment before the call is cancelled.
        var isOver = context.CancellationToken.IsCancellationRequested || DateTime.UtcNow >= context.Deadline;
        var failure = Record(context.GetHttpContext(), isOver ? new OperationCanceledException() : error, dataset);
        return new RpcException(new Status(failure.Code, failure.Message));
    }

    private static Failure? Explain(Exception error) => error switch
    {
        DatasetException { Fault: DatasetFault.Unknown } =>
            new(StatusCodes.Status404NotFound, StatusCode.NotFound, error.Message),
        DatasetException { Fault: DatasetFault.Malformed } =>
            new(StatusCodes.Status400BadRequest, StatusCode.InvalidArgument, error.Message),

        // The only input that a running server reads is its track files.
        DatasetException or InputException =>
            new(StatusCodes.Status500InternalServerError, StatusCode.DataLoss, error.Message),
        HttpFailure { Status: var status } => new(status, CodeOf(status), error.Message),
        BadHttpRequestException { StatusCode: var status } => new(
            status,
            CodeOf(status),
            $"The request's body is incomplete, or larger than {RequestBodies.MaxMebibytes} MiB."),
        OperationCanceledException =>
            new(StatusCodes.Status499ClientClosedRequest, StatusCode.Cancelled, "The call was cancelled."),
        _ => null,
    };

    private static StatusCode CodeOf(int status) => status switch
    {
        StatusCodes.Status401Unauthorized => StatusCode.Unauthenticated,
        StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed => StatusCode.Unimplemented,
        StatusCodes.Status413PayloadTooLarge or StatusCodes.Status429TooManyRequests => StatusCode.ResourceExhausted,
        _ => StatusCode.InvalidArgument,
    };

    // Tells the log, the metrics and the dataset's health.
    private Failure Record(HttpContext context, Exception error, string? dataset)
    {
        var failure = Explain(error);
        if (failure is null)
        {
            logger.Fault(error);
            failure = new(
                StatusCodes.Status500InternalServerError, StatusCode.Internal, "The server failed. Its log says why.");
        }
        else if (failure.Code == StatusCode.DataLoss && dataset is not null)
        {
            catalog.Find(dataset)?.ReportDamage(error);
        }

        Call.Of(context).FailureStatus = failure.Status;
        return failure;
    }

    private sealed record Failure(int Status, StatusCode Code, string Message);
}
