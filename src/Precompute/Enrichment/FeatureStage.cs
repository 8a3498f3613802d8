using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Formats.Sets;
using PhyloEpi.Tracks.Precompute.Parts;
using PhyloEpi.Tracks.Precompute.Tracks;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>A set of features, as the table of enrichment names it and as the column of features does.</summary>
internal sealed record FeatureSetName(string Collection, string Name, string Label);

/// <summary>Stores the user's features as one table, and as a track for each file.</summary>
internal static class FeatureStage
{
    private static readonly BedSchema Schema = new("featureSets", "A region of a set given to the build", []);

    public static Dataset Run(BuildRun run, Dataset dataset, SetFiles sets)
    {
        var labels = new DistinctNames();
        FeatureFile[] files =
        [
            .. from collection in sets.Features
               from path in collection.Items
               select new FeatureFile(collection, path, labels.ForList(FeatureSetFile.Stem(path))),
        ];
        if (files.Length == 0)
        {
            return dataset;
        }

        string[] ids = [.. TrackPlan.Tags([.. files.Select(file => file.Label)]).Select(tag => $"features_{tag}")];
        var part = run.Part(
            DatasetLayout.FeatureSets.Part,
            [
                dataset.PartName(DatasetLayout.CallsPart),
                .. sets.Inputs.Where(input => input.Role == InputRole.Features),
                .. files.Select(file => (file.Collection.Name, file.IsInFolder)),
            ]);
        var stored = run.Make(dataset, part, "Reading features", files.Length, () =>
            Write(run, dataset, part, files, ids));

        var summary = part.ReadSummary<Summary>();
        var tracks = files.Zip(ids)
            .Where(file => part.Finished.Files.ContainsKey(FileOf(file.Second)))
            .Select(file => Describe(part, file.First.Label, file.Second));
        return stored.WithNotes(summary.Notes).With(manifest => manifest with
        {
            FeatureSets = [.. summary.Sets.Select(set => set.Label)],
            Tracks = [.. manifest.Tracks, .. tracks],
        });
    }

    /// <summary>In the order of their numbers in the table.</summary>
    public static IReadOnlyList<FeatureSetName> Sets(Dataset dataset) =>
        Part.ReadSummary<Summary>(dataset, DatasetLayout.FeatureSets.Part).Sets;

    private static string FileOf(string id) => $"{id}.bb";

    private static void Write(BuildRun run, Dataset dataset, Part part, FeatureFile[] files, string[] ids)
    {
        var genome = dataset.Genome;
        var read = run.Map([.. files.Index()], file =>
        {
            List<string> notes = [.. OtherAssembly(file.Item.Path, genome)];
            var sets = FeatureSetFile.Read(file.Item.Path, genome, notes);
            WriteTrack(part, FileOf(ids[file.Index]), dataset, file.Item.Label, sets);
            run.Progress.Advance(1);
            return (Sets: sets.Select(set => (Name: file.Item.NameOf(set), set.Bases)), Notes: notes);
        });
        var all = read.SelectMany(file => file.Sets).ToList();
        part.Write(DatasetLayout.FeatureSets.Name, stream =>
            FeatureSetTable.Write(stream, genome, [.. all.Select(set => (set.Name.Label, set.Bases))]));
        part.WriteSummary(new Summary([.. all.Select(set => set.Name)], [.. read.SelectMany(file => file.Notes)]));
    }

    // Regions of another assembly mostly fit on this one's chromosomes, so a name may be all that tells.
    private static IEnumerable<string> OtherAssembly(string path, Genome genome) =>
        from word in Path.GetFileName(path).Split('.', '_', '-', ' ')
        let named = KnownGenomes.Find(word)
        where named is not null && KnownGenomes.Find(genome.Name) is { } own && own != named
            && !Path.GetFileName(path).Contains(own.Name, StringComparison.OrdinalIgnoreCase)
        select $"{Path.GetFileName(path)}: by its name it is for {named.Name}, but the study is on {genome.Name}. "
            + "Unless it was lifted over, its overlaps mean nothing.";

    private static void WriteTrack(Part part, string file, Dataset dataset, string label, IEnumerable<FeatureSet> sets)
    {
        BedRow[] rows =
        [
            .. from set in sets
               from locus in set.Bases.Loci(dataset.Genome)
               orderby locus
               select new BedRow(locus, set.Name ?? label, Score: 0, Palette.Slate, []),
        ];
        if (rows.Length > 0)
        {
            part.Write(file, TrackWriting.Rows(dataset, Schema, rows.Length, rows));
        }
    }

    private static Track Describe(Part part, string label, string id) => new(
        id, TrackKind.Features, CellType: null, label, $"{label}: features given to the build",
        DatasetLayout.PathOf(part.Name, FileOf(id)), part.Finished.Files[FileOf(id)].Bytes, Schema.Columns)
    {
        Settings = new Dictionary<string, string> { ["visibility"] = "dense" },
    };

    private sealed record FeatureFile(Collection<string> Collection, string Path, string Label)
    {
        public bool IsInFolder => Path != Collection.Path;

        public FeatureSetName NameOf(FeatureSet set)
        {
            var label = set.Name is null ? Label : $"{Label}:{set.Name.Replace(',', ';')}";
            return new FeatureSetName(Collection.Name, IsInFolder ? label : set.Name ?? label, label);
        }
    }

    private sealed record Summary(IReadOnlyList<FeatureSetName> Sets, IReadOnlyList<string> Notes);
}
