namespace PhyloEpi.Tracks.Model.Samples;

/// <summary>The weighted least-squares line through points that are added one by one.</summary>
internal sealed class Line
{
    private double weights;
    private double sumX;
    private double sumY;
    private double sumXX;
    private double sumXY;

    public int Points { get; private set; }

    /// <summary>0 if x does not vary.</summary>
    public double Slope => VarianceX > 0 ? Covariance / VarianceX : 0;

    public double Intercept => (sumY - Slope * sumX) / weights;

    private double Covariance => (sumXY - sumX * sumY / weights) / weights;

    private double VarianceX => (sumXX - sumX * sumX / weights) / weights;

    public void Add(double x, double y, double weight = 1)
    {
        Points++;
        weights += weight;
        sumX += weight * x;
        sumY += weight * y;
        sumXX += weight * x * x;
        sumXY += weight * x * y;
    }
}
