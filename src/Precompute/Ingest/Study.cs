using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Annotation;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Formats.Sheets;
using PhyloEpi.Tracks.Formats.Trees;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Precompute.Parts;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>One call file of a study.</summary>
/// <param name="Name">As the sample sheet names it; only the file's name if that is an absolute path.</param>
/// <param name="Format">The sheet's format column; empty if the format was detected.</param>
public sealed record StudyFile(string Path, string Name, string Format, CallLayout Layout)
{
    public IReadOnlyList<string> CellTypes => [.. Layout.Samples.Select(sample => sample.CellType).Distinct()];
}

/// <summary>A study's inputs, checked as far as that is possible without reading the large files through.</summary>
public sealed class Study : IDisposable
{
    private Study(StudyOptions options, LineageTree tree, Genome genome, ReferenceSequence? reference, IReadOnlyList<StudyFile> files)
    {
        Options = options;
        Tree = tree;
        Genome = genome;
        Reference = reference;
        Files = files;
        Samples = NameSamples();
    }

    public StudyOptions Options { get; }

    public LineageTree Tree { get; }

    public Genome Genome { get; }

    /// <summary>Shared by all stages, so that a FASTA file is read once.</summary>
    public ReferenceSequence? Reference { get; }

    /// <summary>In the sheet's order. A table that holds several samples is here once.</summary>
    public IReadOnlyList<StudyFile> Files { get; }

    /// <summary>File by file.</summary>
    public IReadOnlyList<Sample> Samples { get; }

    public bool IsSimulated { get; private init; }

    /// <summary>What was assumed about the sheet.</summary>
    public IReadOnlyList<string> Notes { get; private init; } = [];

    /// <summary>The files besides <see cref="Files"/> whose content can change the merged calls.</summary>
    public IReadOnlyList<string> EvidenceFiles => [.. new[] { Options.Reference, IslandsAsEvidence }.OfType<string>()];

    /// <summary>
    /// With the content of <see cref="Files"/> and <see cref="EvidenceFiles"/>, this decides the merged calls. It holds no paths.
    /// </summary>
    public string Settings => string.Join('\n', [
        $"genome {Genome.Name} {Digest.Of(Genome.Chromosomes.Select(chromosome => $"{chromosome.Name}={chromosome.Length}"))}",
        $"tree {Newick.Write(Tree)}",
        $"min-depth {Options.MinDepth}, hydroxymethyl {Options.Hydroxymethyl}",
        $"reference {Reference is not null}, islands {IslandsAsEvidence is not null}",
        .. Files.Select(file => $"{file.Name}\t{file.Format}\t{file.Layout.Format}\t"
            + string.Join('\t', file.Layout.Samples.Select(sample => $"{sample.CellType}\t{sample.Label}"))),
    ]);

    /// <summary>The islands, if some file's first base is open and no reference will settle it.</summary>
    internal string? IslandsAsEvidence =>
        Reference is null && Files.Any(file => file.Layout.FirstBase is null) ? Options.Islands : null;

    /// <exception cref="InputException">With every fault found, one to a line.</exception>
    public static Study Open(StudyOptions options)
    {
        var problems = new Problems();
        var tree = problems.Try(() => TreeFile.Read(options.Tree));
        var reference = options.Reference is null ? null : problems.Try(() => ReferenceSequence.Open(options.Reference));
        var genome = problems.Try(() => FindGenome(options, reference));
        var sheet = problems.Try(() => SampleSheet.Read(options.Samples, problems.Messages));
        var files = sheet is null ? [] : new SheetResolver(options.Samples, tree, genome, problems).Resolve(sheet);
        if (genome is not null)
        {
            foreach (var (kind, path) in options.Annotation)
            {
                problems.Check(path, file => AnnotationFile.CheckHead(file, genome, kind));
            }

            problems.Check(options.Conservation, path => ConservationFile.CheckHead(path, genome));
            problems.Check(reference?.HasIndex == true ? options.Reference : null, _ => reference!.CheckAgainst(genome));
        }

        if (options.MinDepth < 1)
        {
            problems.Messages.Add($"--min-depth must be 1 or more, not {options.MinDepth}.");
        }

        if (problems.Messages.Count > 0)
        {
            reference?.Dispose();
        }

        problems.ThrowIfAny();
        return new Study(options, tree!, genome!, reference, files) { IsSimulated = sheet!.IsSimulated, Notes = sheet.Notes };
    }

    public void Dispose() => Reference?.Dispose();

    private static Genome? FindGenome(StudyOptions options, ReferenceSequence? reference)
    {
        var known = KnownGenomes.Find(options.Genome);
        var name = known?.Name ?? options.Genome;
        if (name == "" || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '-') || name[0] == '.')
        {
            throw new InputException($"--genome {Wording.Quote(name)} must be a name of letters, digits, '_', '.' and '-'.");
        }

        if (options.ChromSizes is not null)
        {
            var given = ChromSizes.Read(options.ChromSizes, name);
            return known is null ? given : WithKnownNames(given, known, options.ChromSizes);
        }

        if (known is not null || options.Reference is not null)
        {
            var sizes = known is null ? reference?.Sequences.Select(sequence => (sequence.Name, sequence.Length)) : null;
            return sizes is null ? known : new Genome(name, sizes);
        }

        string[] names = [.. KnownGenomes.All.Select(genome => genome.Name)];
        throw new InputException($"The genome {Wording.Quote(name)} is not built in. {Wording.Nearest(name, names)} "
            + $"Name one of {string.Join(", ", names)}, or add --chrom-sizes or --reference.");
    }

    /// <summary>
    /// Browsers know a built-in assembly's chromosomes by UCSC's names and lengths, whatever the user's file calls them.
    /// </summary>
    private static Genome WithKnownNames(Genome given, Genome known, string path) =>
        new(known.Name, given.Chromosomes.Select(chromosome => known.Find(chromosome.Name) switch
        {
            null => (chromosome.Name, chromosome.Length),
            var match when match.Length == chromosome.Length =>
                (given.Find(match.Name) == chromosome ? match.Name : chromosome.Name, match.Length),
            { Name: "chrM" } => (chromosome.Name, chromosome.Length),
            var match => throw InputException.In(path,
                $"{chromosome.Name} has {chromosome.Length:N0} bases here, but {match.Length:N0} in {known.Name}. "
                + "Check --genome; an assembly of your own needs a name of its own."),
        }));

    /// <summary>A sample is named for its cell type and its number among that type's replicates.</summary>
    private Sample[] NameSamples()
    {
        var replicates = new int[Tree.Count];
        return [.. Files.SelectMany(file => file.Layout.Samples).Select(sample =>
        {
            var node = Tree.Find(sample.CellType)!.Value;
            return new Sample($"{sample.CellType}_{++replicates[node]}", node, sample.HasCounts)
            {
                Donor = sample.Request.Origin.Donor,
                Sex = sample.Request.Origin.Sex,
                Batch = sample.Request.Origin.Batch,
            };
        })];
    }
}
