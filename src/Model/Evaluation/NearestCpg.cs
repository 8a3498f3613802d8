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
        firsts = Arrays.Of(states.Length, node => From(node, 0));
        lasts = Arrays.Of(states.Length, node => Before(node, starts.Length));

        Neighbour? Before(int node, int end)
        {
            var site = states[node].AsSpan(0, end).LastIndexOfAnyExcept(MethylationState.Missing);
            return site < 0 ? null : new Neighbour(starts[site], states[node][site]);
        }

        Neighbour? From(int node, int first)
        {
            var offset = states[node].AsSpan(first).IndexOfAnyExcept(MethylationState.Missing);
            return offset < 0 ? null : new Neighbour(starts[first + offset], states[node][first + offset]);
        }
    }

    /// <summary>Where a cell type has nothing else on the chromosome, the guess is its commonest state.</summary>
    /// <param name="ranges">In genome order.</param>
    public static IEnumerable<Guess> Guesses(IReadOnlyList<NearestCpg> ranges, IReadOnlyList<PerState> stateShares)
    {
        foreach (var (index, range) in ranges.Index())
        {
            foreach (var (node, start, ownLeft, ownRight) in range.questions)
            {
                var left = ownLeft ?? Beyond(ranges, index, step: -1, node);
                var right = ownRight ?? Beyond(ranges, index, step: 1, node);
                yield return new Guess(Nearer(left, right, start)?.State ?? stateShares[node].Likeliest());
            }
        }
    }

    private static Neighbour? Nearer(Neighbour? left, Neighbour? right, int start)
    {
        if (left is null || right is null)
        {
            return left ?? right;
        }

        return right.Value.Start - start < start - left.Value.Start ? right : left;
    }

    /// <summary>The first neighbour met in the chromosome's other ranges, going left (-1) or right (1).</summary>
    private static Neighbour? Beyond(IReadOnlyList<NearestCpg> ranges, int index, int step, int node)
    {
        var chromosome = ranges[index].chromosome;
        for (var other = index + step; ranges.ElementAtOrDefault(other)?.chromosome == chromosome; other += step)
        {
            var nearEnd = step < 0 ? ranges[other].lasts : ranges[other].firsts;
            if (nearEnd[node] is not null)
            {
                return nearEnd[node];
            }
        }

        return null;
    }

    private readonly record struct Neighbour(int Start, MethylationState State);
}
