namespace PhyloEpi.Tracks.Precompute;

/// <summary>Hears how a build is getting on. Calls may come from any thread.</summary>
public interface IBuildProgress
{
    /// <summary>A stage begins, with this much work in units of its own.</summary>
    void Begin(string stage, long work);

    void Advance(long work);

    /// <summary>A stage is not run, since an earlier build left its result.</summary>
    void Reused(string stage);
}
