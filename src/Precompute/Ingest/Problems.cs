using PhyloEpi.Tracks.Formats;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>Collects faults in the input, so that the user learns of all of them in one run.</summary>
internal sealed class Problems
{
    private const int MostShown = 30;

    public List<string> Messages { get; } = [];

    /// <summary>Whether there are more than will be shown, so that looking for further ones is wasted.</summary>
    public bool IsFull => Messages.Count > MostShown;

    public void ThrowIfAny()
    {
        string[] all = [.. Messages.Distinct()];
        if (all is [])
        {
            return;
        }

        var title = all.Length > MostShown
            ? $"The study has more than {MostShown} problems; the first are:"
            : $"The study has {all.Length} problems:";
        throw new InputException(all is [var only] ? only : string.Join("\n  ", [title, .. all.Take(MostShown)]));
    }

    /// <summary>Null if the reading failed.</summary>
    public T? Try<T>(Func<T?> read)
        where T : class
    {
        T? result = null;
        Check(() => { result = read(); });
        return result;
    }

    public void Check(Action check)
    {
        try
        {
            check();
        }
        catch (InputException problem)
        {
            Messages.Add(problem.Message);
        }
    }
}
