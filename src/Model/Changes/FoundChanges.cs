using System.Collections;

namespace PhyloEpi.Tracks.Model.Changes;

/// <summary>
/// A study's candidates in genome order, less those that are too doubtful to report. There may be millions, so they
/// stay where the search left them.
/// </summary>
internal sealed class FoundChanges(BranchChange[][] byChromosome) : IReadOnlyCollection<BranchChange>
{
    public int Count { get; } = byChromosome.Sum(changes => changes.Count(IsReported));

    public IEnumerator<BranchChange> GetEnumerator()
    {
        foreach (var changes in byChromosome)
        {
            foreach (var change in changes)
            {
                if (IsReported(change))
                {
                    yield return change;
                }
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static bool IsReported(BranchChange change) => change.QValue <= ChangeCaller.MaxQValue;
}
