using PhyloEpi.Tracks.Model.Levels;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Evaluation;

/// <summary>
/// Guesses the state of the nearest observed CpG of the same cell type and chromosome; of two equally near, the left.
/// An instance keeps what one range of sites has to say, since the nearest may lie in another.
/// </summary>
internal sealed class NearestCpg
{
    private readonly int chromosome;
    private readonly (int Node, int Start, Neighbour? Left, Neighbour? Right)[] questions;

    // By node.
    private readonly Neighbour?[] firsts;
    private readonly Neighbour?[] lasts;

    /// <param name="states">By node and then site.</param>
    public NearestCpg(int chromosome, int[] starts, MethylationState[][] states, Cell[] cells)
    {
        this.chromosome = chromosome;
        questions = Array.ConvertAll(cells, cell =>
            (cell.Node, starts[cell.Site], Before(cell.Node, cell.Site), From(cell.Node, cell.Site)));
        firsts = Rows.Of(states.Length, node => From(node, 0));
        lasts = Rows.Of(states.Length, node => Before(node, starts.Length));

        Neighbour? Before(int node, int end) =>
            states[node].AsSpan(0, end).LastIndexOfAnyExcept(MethylationState.Missing) is >= 0 and var site
                ? new Neighbour(starts[site], states[node][site])
                : null;

        Neighbour? From(int node, int first) =>
            states[node].AsSpan(first).IndexOfAnyExcept(MethylationState.Missing) is >= 0 and var offset
                ? new Neighbour(starts[first + offset], states[node][first + offset])
                : null;
    }

    /// <summary>Where a cell type has nothing else on the chromosome, the guess is its commonest state.</summary>
    /// <param name="ranges">In genome order.</param>
    public static IEnumerable<Guess> Guesses(IReadOnlyList<NearestCpg> ranges, IReadOnlyList<PerState> stateShares)
    {
        foreach (var (index, range) in ranges.Index())
        {
            foreach (var (node, start, ownLeft, ownRight) in range.questions)
            {
                var (left, right) = (ownLeft ?? Beyond(index, -1, node), ownRight ?? Beyond(index, 1, node));
                var nearest = right?.Start - start < start - left?.Start ? right : left ?? right;
                yield return new Guess(nearest?.State ?? stateShares[node].Likeliest());
            }
        }

        Neighbour? Beyond(int index, int step, int node)
        {
            for (var other = index + step; ranges.ElementAtOrDefault(other)?.chromosome == ranges[index].chromosome; other += step)
            {
                if ((step < 0 ? ranges[other].lasts : ranges[other].firsts)[node] is { } found)
                {
                    return found;
                }
            }

            return null;
        }
    }

    private readonly record struct Neighbour(int Start, MethylationState State);
}
