using System.Runtime.CompilerServices;

namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>A product of many small numbers, which is moved into a logarithm before it can underflow.</summary>
internal struct ScaleProduct()
{
    private const double Small = 1e-200;

    private double product = 1;
    private double logarithm;

    public readonly double Log => logarithm + Math.Log(product);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Times(float factor)
    {
        product *= factor;
        if (product < Small)
        {
            logarithm += Math.Log(product);
            product = 1;
        }
    }
}
