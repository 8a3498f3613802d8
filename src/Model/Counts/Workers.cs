using System.Collections.Concurrent;

namespace PhyloEpi.Tracks.Model.Counts;

/// <summary>Runs jobs in parallel, each with a reused workspace, and returns their results in the order of the jobs.</summary>
internal sealed class Workers<TWorkspace>(int threads, Func<TWorkspace> create)
{
    private readonly ConcurrentStack<TWorkspace> idle = new();

    public TResult[] Map<TJob, TResult>(IReadOnlyList<TJob> jobs, Func<TWorkspace, TJob, TResult> run) =>
        Work.Map(jobs, threads, job => Run(job, run));

    public TResult Run<TJob, TResult>(TJob job, Func<TWorkspace, TJob, TResult> run)
    {
        var workspace = idle.TryPop(out var spare) ? spare : create();
        var result = run(workspace, job);
        idle.Push(workspace);
        return result;
    }
}
