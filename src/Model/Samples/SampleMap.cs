using MathNet.Numerics.LinearAlgebra;

namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>The samples in their first two principal components.</summary>
/// <param name="Explained">Each component's share of the variance.</param>
public sealed record SampleMap(IReadOnlyList<MapPoint> Points, IReadOnlyList<double> Explained)
{
    private const int Components = 2;

    /// <summary>Classical scaling of the distances, which is PCA where no level is missing.</summary>
    internal static SampleMap Of(Distances distances, int[] samples)
    {
        if (samples.Length <= Components)
        {
            return new SampleMap([], []);
        }

        var count = samples.Length;
        var means = Array.ConvertAll(samples, one => samples.Average(other => distances.Observed(one, other)));
        var mean = means.Average();
        var products = Matrix<double>.Build.Dense(count, count, (row, column) =>
            (means[row] + means[column] - mean - distances.Observed(samples[row], samples[column])) / 2);
        var eigen = products.Evd(Symmetricity.Symmetric);
        double[] variances = [.. eigen.EigenValues.Select(value => Math.Max(value.Real, 0))];

        // Eigenvalues come in ascending order.
        double Score(int row, int component) =>
            Round(eigen.EigenVectors[row, count - component] * Math.Sqrt(variances[^component]));
        double Explained(int component) =>
            variances[^component] > 0 ? Round(variances[^component] / variances.Sum()) : 0;
        return new SampleMap(
            [.. samples.Select((sample, row) => new MapPoint(sample, Score(row, 1), Score(row, 2)))],
            [Explained(1), Explained(2)]);
    }

    private static double Round(double value) => Math.Round(value, digits: 5);
}

/// <param name="Sample">Its place in the study's list.</param>
public sealed record MapPoint(int Sample, double X, double Y);
