using System.Numerics;
using System.Runtime.Intrinsics;

namespace PhyloEpi.Tracks.Model.Tests;

public sealed class QuickExpTests
{
    [Fact]
    public void ItHasFiveDigitsOverItsWholeRange()
    {
        for (var exponent = 0f; exponent > -80; exponent -= 0.013f)
        {
            Assert.Equal(1, QuickExp.Of(new Vector<float>(exponent))[0] / Math.Exp(exponent), 1e-5);
            Assert.Equal(1, QuickExp.Of(Vector256.Create(exponent))[7] / Math.Exp(exponent), 1e-5);
        }
    }
}
