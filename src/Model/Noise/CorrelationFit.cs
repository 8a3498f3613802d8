namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>The least-squares curve through the mean products of two sites' errors at each distance.</summary>
internal static class CorrelationFit
{
    // How many pairs of sites at each distance the default is worth.
    private const double PriorWeight = 30;

    private const int EarlierSites = 4;
    private const int ShareSteps = 20;
    private const int ShortestRange = 32;

    private static readonly int[] Distances = [8, 16, 32, 64, 128, 256, 512, 1024];

    /// <summary>What is assumed without data.</summary>
    public static NeighbourCorrelation Default { get; } = new(0.5f, 128);

    public static NeighbourCorrelation Fit(IEnumerable<(List<PairDifference> Run, float Dispersion)> runs)
    {
        var products = Array.ConvertAll(Distances, distance => PriorWeight * Default.At(distance));
        var squares = Array.ConvertAll(Distances, _ => PriorWeight);
        foreach (var (run, dispersion) in runs)
        {
            Add(run, dispersion, products, squares);
        }

        var curves =
            from share in Enumerable.Range(0, ShareSteps)
            from range in Distances
            where range >= ShortestRange
            select new NeighbourCorrelation((float)share / ShareSteps, range);
        return curves.MinBy(curve => Misfit(curve, products, squares))!;
    }

    private static void Add(List<PairDifference> run, float dispersion, double[] products, double[] squares)
    {
        for (var right = 1; right < run.Count; right++)
        {
            for (var left = Math.Max(0, right - EarlierSites); left < right; left++)
            {
                var distance = run[right].Start - run[left].Start;
                var band = Math.Max(0, (int)Math.Round(Math.Log2((double)distance / Distances[0])));
                if (band < Distances.Length)
                {
                    var leftError = run[left].Error(dispersion);
                    var rightError = run[right].Error(dispersion);
                    products[band] += leftError * rightError;
                    squares[band] += (leftError * leftError + rightError * rightError) / 2;
                }
            }
        }
    }

    private static double Misfit(NeighbourCorrelation curve, double[] products, double[] squares) =>
        Enumerable.Range(0, Distances.Length)
            .Sum(band => squares[band] * Math.Pow(products[band] / squares[band] - curve.At(Distances[band]), 2));
}
