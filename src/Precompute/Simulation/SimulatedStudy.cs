using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Formats.Trees;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Precompute.Tracks;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Simulation;

/// <summary>A study drawn from the model and written as the files that <c>build</c> takes, with the truth beside them.</summary>
/// <param name="Changes">How many clusters get a planted gain or loss.</param>
public sealed record SimulatedStudy(SimulationDesign Design, Genome Genome, int Sites, int Changes = 0)
{
    public const string SheetFile = "samples.tsv";
    public const string TreeFile = "lineage.nwk";

    private const string Marker = "# simulated by phyloepi: not real data";
    private const int StatesPerStretch = 1 << 18;

    // Organelles and scraps of sequence get no sites, unless the genome has nothing else.
    private const int MinChromosomeLength = 1_000_000;

    /// <summary>Sites with chosen states. No other site lies between the first and the last of them.</summary>
    internal (Chromosome Chromosome, IReadOnlyList<PlantedSite> Sites)? Planted { get; init; }

    /// <summary>Returns the number of changes that found a cluster.</summary>
    public int Write(string folder, int threads, IBuildProgress progress)
    {
        var stretches = Stretches();
        Claim(folder);
        var simulator = new StudySimulator(Design);
        var tags = TrackPlan.Tags(Design.Tree.Names);
        string[] files = [.. simulator.Samples.Select((sample, index) =>
            $"{tags[sample.Node]}_{(index % Design.Replicates) + 1}.cov.gz")];
        var rows = simulator.Samples.Zip(files, (sample, file) => $"{Design.Tree.Names[sample.Node]}\t{file}\n");
        File.WriteAllText(Path.Combine(folder, SheetFile), $"cell_type\tfile\n{string.Concat(rows)}{Marker}\n");
        File.WriteAllText(Path.Combine(folder, TreeFile), Newick.Write(Design.Tree) + "\n");
        File.WriteAllText(
            Path.Combine(folder, "truth.model.json"), ParameterFile.ToText(ParameterFile.ToJson(Design.Parameters, Design.Tree)));

        progress.Begin("Simulating reads", Sites);
        var changes = 0;
        using var writer = new StudyWriter(folder, Design.Tree.Names, files);
        foreach (var batch in stretches.Index().Chunk(threads))
        {
            var drawn = Work.Map(batch, threads, stretch => Draw(simulator, stretch.Index, stretch.Item));
            foreach (var ((_, stretch), sites) in batch.Zip(drawn))
            {
                writer.Write(stretch.Locus.Chromosome, sites, threads);
                changes += sites.Changes.Count;
                progress.Advance(stretch.Sites);
            }
        }

        return changes;
    }

    // Whole numbers in proportion to the weights that add up to the total exactly.
    private static int[] Apportion(int total, IEnumerable<int> weights)
    {
        var (all, sofar, given) = (weights.Sum(weight => (long)weight), 0L, 0);
        return [.. weights.Select(weight => -given + (given = (int)((Int128)total * (sofar += weight) / Math.Max(1, all))))];
    }

    private static void Claim(string folder)
    {
        var sheet = Path.Combine(folder, SheetFile);
        var isOurs = File.Exists(sheet) && File.ReadLines(sheet).Contains(Marker);
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any() && !isOurs))
        {
            throw InputException.In(folder,
                "this is not an empty folder or an earlier simulation, so it is left as it is. Give a new folder as --out.");
        }

        Directory.CreateDirectory(folder);
    }

    private static SimulatedSites Draw(StudySimulator simulator, int number, Stretch stretch) => stretch.Planted is null
        ? simulator.Simulate(number, stretch.Sites, stretch.Locus.Span.Start, stretch.Locus.Span.Length, stretch.Changes)
        : simulator.Plant(number, stretch.Planted);

    private List<Stretch> Stretches()
    {
        var large = Genome.Chromosomes.Where(chromosome => chromosome.Length >= MinChromosomeLength).ToList();
        Locus[] open = [.. (large.Count > 0 ? large : Genome.Chromosomes).Select(Locus.Whole).SelectMany(AroundPlanted)];
        var (bases, drawnSites) = (open.Sum(locus => (long)locus.Span.Length), Sites - (Planted?.Sites.Count ?? 0));
        if (drawnSites > bases / StudySimulator.MinBasesPerSite)
        {
            throw new InputException(
                $"{Genome.Name} has room for {bases / StudySimulator.MinBasesPerSite:N0} simulated sites, not {Sites:N0}. Give "
                    + "fewer --sites.");
        }

        var stretchBases = (double)StatesPerStretch / Design.Tree.Count * bases / drawnSites;
        Locus[] loci = [.. open.SelectMany(locus => Split(locus, (int)Math.Ceiling(locus.Span.Length / stretchBases)))];
        var sites = Apportion(drawnSites, loci.Select(locus => locus.Span.Length));
        List<Stretch> stretches =
        [
            .. loci.Zip(sites, Apportion(Changes, sites)).Select(each => new Stretch(each.First, each.Second, each.Third, null)),
        ];
        if (Planted is var (chromosome, planted))
        {
            stretches.Add(new Stretch(new Locus(chromosome, Interval.OfSite(planted[0].Start)), planted.Count, 0, planted));
        }

        return [.. stretches.Where(stretch => stretch.Sites > 0).OrderBy(stretch => stretch.Locus)];

        static IEnumerable<Locus> Split(Locus locus, int pieces) => Enumerable.Range(0, pieces).Select(piece => locus with
        {
            Span = new Interval(locus.Span.Start + (int)((long)locus.Span.Length * piece / pieces),
                locus.Span.Start + (int)((long)locus.Span.Length * (piece + 1) / pieces)),
        });
    }

    private Locus[] AroundPlanted(Locus whole) => Planted is var (chromosome, planted) && chromosome == whole.Chromosome
        ? [new(chromosome, new Interval(0, planted[0].Start)),
            new(chromosome, new Interval(planted[^1].Start + Interval.SiteLength, chromosome.Length))]
        : [whole];

    private sealed record Stretch(Locus Locus, int Sites, int Changes, IReadOnlyList<PlantedSite>? Planted);
}
