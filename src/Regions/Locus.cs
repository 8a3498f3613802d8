namespace PhyloEpi.Tracks.Regions;

/// <param name="Index">The chromosome's place in its <see cref="Genome"/>, which is the order of all output.</param>
public sealed record Chromosome(int Index, string Name, int Length);

/// <summary>An interval on a chromosome.</summary>
public readonly record struct Locus(Chromosome Chromosome, Interval Span) : IComparable<Locus>
{
    public static Locus Whole(Chromosome chromosome) => new(chromosome, new Interval(0, chromosome.Length));

    /// <summary>Adds bases on both sides, as far as the chromosome allows.</summary>
    public Locus Padded(int bases)
    {
        var start = Math.Max(0, Span.Start - bases);
        var end = (int)Math.Min(Chromosome.Length, (long)Span.End + bases);
        return new Locus(Chromosome, new Interval(start, end));
    }

    public int CompareTo(Locus other) =>
        Chromosome.Index != other.Chromosome.Index ? Chromosome.Index.CompareTo(other.Chromosome.Index)
        : Span.Start != other.Span.Start ? Span.Start.CompareTo(other.Span.Start)
        : Span.End.CompareTo(other.Span.End);

    public static bool operator <(Locus left, Locus right) => left.CompareTo(right) < 0;

    public static bool operator >(Locus left, Locus right) => left.CompareTo(right) > 0;

    public static bool operator <=(Locus left, Locus right) => left.CompareTo(right) <= 0;

    public static bool operator >=(Locus left, Locus right) => left.CompareTo(right) >= 0;

    /// <summary>The text that a browser takes: 1-based and inclusive.</summary>
    public override string ToString() => $"{Chromosome.Name}:{Span.Start + 1}-{Span.End}";
}
