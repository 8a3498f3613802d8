using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace PhyloEpi.Tracks.Model;

/// <summary>
/// Parallel loops that begin their jobs in order, one at a time, and throw the first failure as it is.
/// </summary>
public static class Work
{
    public static void For(int jobs, int threads, Action<int> run)
    {
        try
        {
            var oneAtATime = Partitioner.Create(Enumerable.Range(0, jobs), EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneAtATime, new ParallelOptions { MaxDegreeOfParallelism = threads }, run);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    /// <summary>The results are in the order of the jobs.</summary>
    public static TResult[] Map<TJob, TResult>(IReadOnlyList<TJob> jobs, int threads, Func<TJob, TResult> run)
    {
        var results = new TResult[jobs.Count];
        For(jobs.Count, threads, job => results[job] = run(jobs[job]));
        return results;
    }
}
