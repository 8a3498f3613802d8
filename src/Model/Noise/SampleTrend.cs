namespace PhyloEpi.Tracks.Model.Noise;

/// <summary>
/// How far one sample lies from the study's consensus all over the genome, as a function of the level. A cell type that
/// has lost a share of its methylation has such a trend, and so has a library with incomplete conversion.
/// </summary>
/// <param name="AtZero">The shift where the consensus is unmethylated.</param>
/// <param name="AtOne">The shift where it is fully methylated.</param>
/// <param name="Bow">The further shift at one half, beyond the straight line between those two.</param>
internal readonly record struct SampleTrend(float AtZero, float AtOne, float Bow)
{
    public float ShiftAt(float level) => AtZero * (1 - level) + AtOne * level + Bow * 4 * level * (1 - level);
}
