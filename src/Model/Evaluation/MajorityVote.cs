using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Evaluation;

/// <summary>
/// Guesses the site's commonest state in the other cell types.
/// A tie goes to the state that the cell type has more often.
/// </summary>
internal static class MajorityVote
{
    /// <param name="states">By node and then site.</param>
    /// <param name="shares">The share of each state in the cell's own cell type.</param>
    public static Guess At(Cell cell, MethylationState[][] states, PerState shares)
    {
        var votes = new int[States.Count + 1];
        foreach (var column in states)
        {
            votes[(int)column[cell.Site]]++;
        }

        // Half a share is less than one vote, so it only breaks ties.
        return new Guess(PerState.From(state => votes[state] + (shares[state] / 2)).Likeliest());
    }
}
