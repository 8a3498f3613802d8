using PhyloEpi.Tracks.Model.Samples;

namespace PhyloEpi.Tracks.Model.Lineage;

/// <summary>Saitou and Nei's method, which makes every sampled cell type a leaf.</summary>
internal static class NeighbourJoining
{
    public static UnrootedTree Join(Distances distances, int[] sampled)
    {
        var tree = new UnrootedTree(distances.Count, sampled);
        int[] tops = [.. sampled];
        var matrix =
            Array.ConvertAll(sampled, one => Array.ConvertAll(sampled, other => distances.Observed(one, other)));
        List<int> open = [.. Enumerable.Range(0, sampled.Length)];
        while (open.Count > 2)
        {
            var (kept, closed) = Neighbours(matrix, open);
            var fork = tree.AddNode();
            tree.Link(fork, tops[kept]);
            tree.Link(fork, tops[closed]);
            tops[kept] = fork;
            open.Remove(closed);
            foreach (var other in open.Where(other => other != kept))
            {
                matrix[kept][other] = (matrix[kept][other] + matrix[closed][other] - matrix[kept][closed]) / 2;
                matrix[other][kept] = matrix[kept][other];
            }
        }

        if (open is [var one, var last])
        {
            tree.Link(tops[one], tops[last]);
        }

        return tree;
    }

    /// <summary>The pair that is closest, allowing for how far each is from all the rest.</summary>
    private static (int, int) Neighbours(double[][] matrix, List<int> open)
    {
        var remoteness = open.ConvertAll(one => open.Sum(other => matrix[one][other]) / (open.Count - 2));
        var best = (open[0], open[1]);
        var least = double.PositiveInfinity;
        for (var one = 0; one < open.Count; one++)
        {
            for (var other = one + 1; other < open.Count; other++)
            {
                var score = matrix[open[one]][open[other]] - remoteness[one] - remoteness[other];
                if (score < least)
                {
                    least = score;
                    best = (open[one], open[other]);
                }
            }
        }

        return best;
    }
}
