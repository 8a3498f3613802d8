using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Parameters;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Simulation;

/// <summary>A study drawn from the paper's model and written as input files, with the truth beside them.</summary>
/// <param name="Changes">How many clusters get a planted gain or loss.</param>
public sealed record SimulatedStudy(SimulationDesign Design, Genome Genome, int Sites, int Changes = 0)
{
    internal const string ModelFile = "truth.model.json";

    private const int StatesPerStretch = 1 << 18;

    // Organelles and scraps of sequence get no sites, unless the genome has nothing else.
    private const int MinChromosomeLength = 1_000_000;

    /// <summary>Sites with chosen states. No other site lies between the first and the last of them.</summary>
    internal (Chromosome Chromosome, IReadOnlyList<PlantedSite> Sites)? Planted { get; init; }

    /// <summary>Returns the number of changes that found a cluster.</summary>
    public int Write(string folder, int threads, IBuildProgress progress)
    {
        var stretches = Stretches();
        var simulator = new StudySimulator(Design);
        using var calls = SimulatedFolder.Create(folder, Design.Tree, simulator.Samples);
        using var states = new StateWriter(folder, Design.Tree.Names);
        var model = ParameterFile.ToJson(Design.Parameters, Design.Tree);
        File.WriteAllText(Path.Combine(folder, ModelFile), ParameterFile.ToText(model));

        progress.Begin("Simulating reads", Sites);
        var changes = 0;
        foreach (var batch in stretches.Index().Chunk(threads))
        {
            var drawn = Work.Map(batch, threads, stretch => Draw(simulator, stretch.Index, stretch.Item));
            foreach (var ((_, stretch), sites) in batch.Zip(drawn))
            {
                calls.Write(stretch.Locus.Chromosome, sites.Counts, sites.Changes, threads);
                states.Write(stretch.Locus.Chromosome, sites);
                changes += sites.Changes.Count;
                progress.Advance(stretch.Sites);
            }
        }

        return changes;
    }

    private static SimulatedSites Draw(StudySimulator simulator, int number, Stretch stretch)
    {
        var span = stretch.Locus.Span;
        return stretch.Planted is null
            ? simulator.Simulate(number, stretch.Sites, span.Start, span.Length, stretch.Changes)
            : simulator.Plant(number, stretch.Planted);
    }

    private static IEnumerable<Locus> Split(Locus locus, double mostBases)
    {
        var pieces = (int)Math.Ceiling(locus.Span.Length / mostBases);
        int Edge(int piece) => locus.Span.Start + (int)((long)locus.Span.Length * piece / pieces);
        return Enumerable.Range(0, pieces)
            .Select(piece => locus with { Span = new Interval(Edge(piece), Edge(piece + 1)) });
    }

    private List<Stretch> Stretches()
    {
        var large = Genome.Chromosomes.Where(chromosome => chromosome.Length >= MinChromosomeLength).ToList();
        var chromosomes = large.Count > 0 ? large : Genome.Chromosomes;
        Locus[] open = [.. chromosomes.SelectMany(AroundPlanted)];
        var bases = open.Sum(locus => (long)locus.Span.Length);
        var drawnSites = Sites - (Planted?.Sites.Count ?? 0);
        var room = bases / StudySimulator.MinBasesPerSite;
        if (drawnSites > room)
        {
            throw new InputException(
                $"{Genome.Name} has room for {room:N0} simulated sites, not {Sites:N0}. Give fewer --sites.");
        }

        var stretchBases = (double)StatesPerStretch / Design.Tree.Count * bases / drawnSites;
        Locus[] loci = [.. open.SelectMany(locus => Split(locus, stretchBases))];
        var sites = Shares.Of(drawnSites, Array.ConvertAll(loci, locus => locus.Span.Length));
        var changes = Shares.Of(Changes, sites);
        var stretches = loci.Select((locus, index) => new Stretch(locus, sites[index], changes[index], null)).ToList();
        if (Planted is var (chromosome, planted))
        {
            var locus = new Locus(chromosome, Interval.OfSite(planted[0].Start));
            stretches.Add(new Stretch(locus, planted.Count, Changes: 0, planted));
        }

        return [.. stretches.Where(stretch => stretch.Sites > 0).OrderBy(stretch => stretch.Locus)];
    }

    private Locus[] AroundPlanted(Chromosome chromosome)
    {
        if (Planted is not { } planted || planted.Chromosome != chromosome)
        {
            return [Locus.Whole(chromosome)];
        }

        var before = new Interval(0, planted.Sites[0].Start);
        var after = new Interval(planted.Sites[^1].Start + Interval.SiteLength, chromosome.Length);
        return [new(chromosome, before), new(chromosome, after)];
    }

    private sealed record Stretch(Locus Locus, int Sites, int Changes, IReadOnlyList<PlantedSite>? Planted);
}
