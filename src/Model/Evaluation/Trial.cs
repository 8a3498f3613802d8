using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Evaluation;

/// <summary>A hidden state, as a method is asked for it: without the answer.</summary>
/// <param name="Site">Its place in a range of sites.</param>
internal readonly record struct Cell(int Site, int Node);

/// <param name="Chances">Null for a method without probabilities.</param>
internal readonly record struct Guess(MethylationState State, PerState? Chances = null);

/// <summary>A hidden state, as it is scored.</summary>
/// <param name="Category">The site's category without its hidden states.</param>
internal readonly record struct Trial(
    int Chromosome, int Start, int Node, MethylationState Truth, RateCategory Category);

/// <summary>The trials in genome order, and by method's name the guess for each.</summary>
internal sealed record Outcomes(int Hidden, Trial[] Trials, IReadOnlyList<(string Method, Guess[] Guesses)> Methods);
