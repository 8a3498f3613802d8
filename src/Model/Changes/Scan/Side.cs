using System.Numerics.Tensors;

namespace PhyloEpi.Tracks.Model.Changes.Scan;

/// <summary>The reads of some samples, pooled at each site of a stretch.</summary>
internal sealed class Side(int sites)
{
    /// <summary>How many independent reads there are.</summary>
    public float[] Weights { get; } = new float[sites];

    /// <summary>How many of them are methylated.</summary>
    public float[] Methylated { get; } = new float[sites];

    public static Side Of(SiteLevels levels, ReadOnlySpan<int> samples)
    {
        var side = new Side(levels.SiteCount);
        levels.Sum(samples, side.Weights, side.Methylated);
        return side;
    }

    public void Add(Side other)
    {
        TensorPrimitives.Add(Weights, other.Weights, Weights);
        TensorPrimitives.Add(Methylated, other.Methylated, Methylated);
    }

    public Side Without(Side part)
    {
        var rest = new Side(sites);
        TensorPrimitives.Subtract(Weights, part.Weights, rest.Weights);
        TensorPrimitives.Subtract(Methylated, part.Methylated, rest.Methylated);
        return rest;
    }

    /// <summary>The same levels, with weights that level off at a limit.</summary>
    public Side Limited(float mostWeight)
    {
        var limited = new Side(sites);
        var factors = limited.Methylated;
        TensorPrimitives.Add(Weights, mostWeight, factors);
        TensorPrimitives.Divide(mostWeight, factors, factors);
        TensorPrimitives.Multiply(Weights, factors, limited.Weights);
        TensorPrimitives.Multiply(Methylated, factors, limited.Methylated);
        return limited;
    }
}
