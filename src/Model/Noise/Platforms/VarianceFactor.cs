namespace PhyloEpi.Tracks.Model.Noise.Platforms;

/// <summary>How many times noisier than usual the levels of each band are, such as a band of depths.</summary>
/// <param name="assumed">By band, what is taken without data.</param>
internal sealed class VarianceFactor(float[] assumed)
{
    // How many residuals the assumption is worth.
    private const double PriorFreedom = 20;

    private readonly float[] factors = [.. assumed];
    private readonly double[] squares = new double[assumed.Length];
    private readonly double[] freedoms = new double[assumed.Length];

    public float this[int band] => factors[band];

    public static VarianceFactor Even(int bands) => new(Arrays.Of(bands, _ => 1f));

    /// <param name="square">A squared residual, over its variance under the present factors.</param>
    /// <param name="freedom">What that would be on average if they were right.</param>
    public void Add(int band, double square, double freedom)
    {
        squares[band] += square;
        freedoms[band] += freedom;
    }

    /// <summary>Takes on what the residuals since the last update show.</summary>
    public void Update()
    {
        for (var band = 0; band < factors.Length; band++)
        {
            var seen = factors[band] * squares[band];
            factors[band] = (float)((seen + PriorFreedom * assumed[band]) / (freedoms[band] + PriorFreedom));
        }

        Array.Clear(squares);
        Array.Clear(freedoms);
    }
}
