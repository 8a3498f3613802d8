using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Sets;
using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Model.Enrichment.Matching;
using PhyloEpi.Tracks.Model.Enrichment.Sets;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>A place is in a gene set if its middle lies in the regulatory domain of one of its genes.</summary>
internal static class GeneFamily
{
    private const int LeastGenes = 5;
    private const int MostGenes = 2000;

    // Shares of names that match. A few symbols are common to all species, and all lists hold some old ones.
    private const double RefusedBelow = 0.1;
    private const double DoubtedBelow = 0.5;

    public static SetFamily Of(
        Dataset dataset, Survey survey, IEnumerable<Collection<GeneSet>> collections, ICollection<string> notes)
    {
        var genes = RegulatoryDomains.Of(dataset.Genes.All)
            .ToLookup(gene => gene.Name, gene => ReachOf(gene, survey.Places), StringComparer.OrdinalIgnoreCase);
        List<(string Collection, string Name)> names = [];
        List<IEnumerable<GeneReach>> members = [];
        foreach (var collection in collections)
        {
            CheckSymbols(collection, genes, notes);
            var distinct = new DistinctNames();
            foreach (var set in OfTestedSize(collection, genes, notes))
            {
                names.Add((collection.Name, distinct.For(set.Name)));
                members.Add(set.Symbols.SelectMany(symbol => genes[symbol]));
            }
        }

        return new SetFamily(SetKind.Genes, names, survey, new GeneSets(members).Test);
    }

    private static GeneReach ReachOf(Feature domain, Place[] places)
    {
        var (chromosome, span) = domain.Locus;
        var first = Place.CountBefore(places, chromosome.Index, span.Start);
        return new GeneReach(domain.Name, first, Place.CountBefore(places, chromosome.Index, span.End));
    }

    private static void CheckSymbols(
        Collection<GeneSet> collection, ILookup<string, GeneReach> genes, ICollection<string> notes)
    {
        var symbols = collection.Items.SelectMany(set => set.Symbols).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var found = symbols.Count(genes.Contains);

        // The genes may be those of one chromosome, and the sets may cover few genes.
        var share = (double)found / Math.Max(1, Math.Min(symbols.Count, genes.Count));
        if (share >= DoubtedBelow)
        {
            return;
        }

        var own = genes.Count == 0 ? "has no names" : $"has names like {Wording.Quote(genes.First().Key)}";
        var stranger = symbols.First(symbol => !genes.Contains(symbol));
        var problem = $"only {found:N0} of its {symbols.Count:N0} genes are among those of --genes, which {own} and "
            + $"lacks {Wording.Quote(stranger)}. The sets may be for another species, or name genes in another way.";
        notes.Add(share >= RefusedBelow
            ? $"{Path.GetFileName(collection.Path)}: {problem}"
            : throw InputException.In(collection.Path, problem));
    }

    private static GeneSet[] OfTestedSize(
        Collection<GeneSet> collection, ILookup<string, GeneReach> genes, ICollection<string> notes)
    {
        GeneSet[] sets =
        [
            .. from set in collection.Items
               let known = set.Symbols.Where(genes.Contains).Distinct(StringComparer.OrdinalIgnoreCase).ToArray()
               where known.Length is >= LeastGenes and <= MostGenes
               select set with { Symbols = known },
        ];
        var range = $"{LeastGenes} to {MostGenes:N0} of the genes of --genes";
        if (sets.Length == 0)
        {
            throw InputException.In(collection.Path, $"none of its sets can be tested, since a set needs {range}.");
        }

        if (sets.Length < collection.Items.Count)
        {
            notes.Add($"{Path.GetFileName(collection.Path)}: {sets.Length:N0} of its {collection.Items.Count:N0} sets "
                + $"are tested: those that have {range}.");
        }

        return sets;
    }
}
