using PhyloEpi.Tracks.Model.Changes.Scan;
using PhyloEpi.Tracks.Model.Simulation;

namespace PhyloEpi.Tracks.Model.Changes.Errors;

/// <summary>A place where a donor, a batch, a sex or a sample seems shifted from its cell types.</summary>
/// <param name="Shift">The change of level.</param>
/// <param name="Chance">That the shift is real.</param>
/// <param name="PolymorphicChance">That the place has a common variant.</param>
internal readonly record struct GroupEffect(int Group, Run Run, float Shift, float Chance, float PolymorphicChance);
