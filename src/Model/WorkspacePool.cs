using System.Collections.Concurrent;

namespace PhyloEpi.Tracks.Model;

/// <summary>Lends each parallel job a workspace that an earlier job is done with, since they are large.</summary>
public sealed class WorkspacePool<TWorkspace>(int threads, Func<TWorkspace> create)
{
    private readonly ConcurrentStack<TWorkspace> idle = new();

    /// <summary>Every workspace that was made, once no job is running.</summary>
    public IReadOnlyCollection<TWorkspace> Idle => idle;

    /// <summary>The results are in the order of the jobs.</summary>
    public TResult[] Map<TJob, TResult>(IReadOnlyList<TJob> jobs, Func<TWorkspace, TJob, TResult> run) =>
        Work.Map(jobs, threads, job => Run(job, run));

    public void ForEach<TJob>(IReadOnlyList<TJob> jobs, Action<TWorkspace, TJob> run) => Map(jobs, (workspace, job) =>
    {
        run(workspace, job);
        return job;
    });

    /// <summary>Runs one job on the calling thread.</summary>
    public TResult Run<TJob, TResult>(TJob job, Func<TWorkspace, TJob, TResult> run)
    {
        var workspace = idle.TryPop(out var spare) ? spare : create();
        var result = run(workspace, job);
        idle.Push(workspace);
        return result;
    }
}
