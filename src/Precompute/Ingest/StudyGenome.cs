using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>Finds a study's genome: built in, or from its chromosome sizes or its reference.</summary>
internal static class StudyGenome
{
    /// <summary>Null if it depends on a reference that could not be opened.</summary>
    public static Genome? Find(StudyOptions options, ReferenceSequence? reference)
    {
        var known = KnownGenomes.Find(options.Genome);
        var name = known?.Name ?? options.Genome;
        if (name is "" or ['.', ..] || !name.All(IsSafeInName))
        {
            throw new InputException(
                $"--genome {Wording.Quote(name)} must be a name of letters, digits, '_', '.' and '-'.");
        }

        if (options.ChromSizes is { } path)
        {
            var given = ChromSizes.Read(path, name);
            return known is null ? given : WithKnownNames(given, known, path);
        }

        if (known is null && options.Reference is null)
        {
            string[] names = [.. KnownGenomes.All.Select(genome => genome.Name)];
            throw new InputException($"The genome {Wording.Quote(name)} is not built in. "
                + $"{Wording.Nearest(name, names)} Name one of {string.Join(", ", names)}, or add --chrom-sizes or "
                + "--reference.");
        }

        return known is null && reference is not null
            ? new Genome(name, reference.Sequences.Select(sequence => (sequence.Name, sequence.Length)))
            : known;
    }

    private static bool IsSafeInName(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '-';

    /// <summary>Browsers know a built-in assembly's chromosomes by UCSC's names, whatever a file calls them.</summary>
    private static Genome WithKnownNames(Genome given, Genome known, string path)
    {
        string NameOf(Chromosome own) => known.Find(own.Name) switch
        {
            null => own.Name,
            var match when match.Length == own.Length => given.Find(match.Name) == own ? match.Name : own.Name,
            { Name: "chrM" } => own.Name,
            var match => throw InputException.In(path, $"{own.Name} has {own.Length:N0} bases here, but "
                + $"{match.Length:N0} in {known.Name}. Check --genome; an assembly of your own needs its own name."),
        };

        return new Genome(known.Name, given.Chromosomes.Select(own => (NameOf(own), own.Length)));
    }
}
