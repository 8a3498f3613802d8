using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model.Changes;
using PhyloEpi.Tracks.Model.Enrichment;
using PhyloEpi.Tracks.Model.Enrichment.Matching;
using PhyloEpi.Tracks.Precompute.Parts;

namespace PhyloEpi.Tracks.Precompute.Enrichment;

/// <summary>Matches each branch's gains and losses with controls, and tests the user's sets against them.</summary>
internal static class EnrichmentStage
{
    private const string NothingToTest = "Enrichment was not tested, since it needs the count model's changes.";

    public static Dataset Run(BuildRun run, Dataset dataset, SetFiles sets)
    {
        dataset = dataset.With(manifest => manifest with { Inputs = [.. manifest.Inputs, .. sets.Inputs] });
        dataset = FeatureStage.Run(run, dataset, sets);
        if (!dataset.HasCountModel)
        {
            return dataset.WithNotes(sets.Inputs.Count > 0 ? [NothingToTest] : []);
        }

        var part = run.Part(
            DatasetLayout.Background.Part,
            [
                dataset.PartName(DatasetLayout.Changes.Part),
                dataset.PartName(DatasetLayout.FeatureSets.Part),
                sets.GeneSets.Count > 0 ? dataset.ChecksumOf(InputRole.Genes) : null,
                sets.Motifs.Count > 0 ? dataset.ChecksumOf(InputRole.Reference) : null,
                .. sets.Inputs,
            ]);
        Contrast[] contrasts =
            [.. dataset.Tree.Branches.SelectMany(branch => new Contrast[] { new(branch, true), new(branch, false) })];
        var stage = sets.Inputs.Count > 0 ? "Testing enrichment" : "Matching controls";
        var tested = run.Make(dataset, part, stage, contrasts.Length, () => Write(run, dataset, part, sets, contrasts));
        var summary = part.ReadSummary<Summary>();
        return tested.With(manifest => manifest with { Enrichment = summary.Enrichment }).WithNotes(summary.Notes);
    }

    private static void Write(BuildRun run, Dataset dataset, Part part, SetFiles sets, Contrast[] contrasts)
    {
        using var changes = dataset.OpenChanges();
        var survey = StudySurvey.Of(dataset, run.ReadsOf(dataset).Source, changes);
        Memory.Release();
        List<string> notes = [];
        SetFamily[] families = [.. Families(run, dataset, survey, sets, notes)];
        Caveats[] caveats = families.Length > 0 ? [.. changes.Select(change => change.Caveats)] : [];
        var results = run.Map(contrasts, contrast =>
        {
            var result = new ContrastResult(contrast, survey, families, caveats);
            run.Progress.Advance(1);
            return result;
        });

        var matched = new MatchedRows(dataset.Genome, survey, results);
        part.Write(DatasetLayout.Background.Name, stream =>
            BackgroundTable.Write(stream, dataset.Genome, dataset.Tree, matched));
        var tests = families.Length > 0 ? WriteTests(dataset, part, families, results) : null;
        part.WriteSummary(new Summary(tests, notes));
    }

    private static IEnumerable<SetFamily> Families(
        BuildRun run, Dataset dataset, Survey survey, SetFiles sets, List<string> notes)
    {
        if (sets.Features.Count > 0)
        {
            yield return FeatureFamily.Of(dataset, survey, notes);
        }

        if (sets.GeneSets.Count > 0)
        {
            yield return GeneFamily.Of(dataset, survey, sets.GeneSets, notes);
        }

        if (sets.Motifs.Count > 0)
        {
            yield return MotifFamily.Of(run, survey, sets.Motifs, notes);
        }
    }

    private static EnrichmentSummary WriteTests(
        Dataset dataset, Part part, SetFamily[] families, ContrastResult[] results)
    {
        List<EnrichedSet> rows = [];
        List<int> members = [];
        foreach (var (row, changes) in results.SelectMany(result => result.Rows))
        {
            rows.Add(row with { Members = members.Count..(members.Count + changes.Length) });
            members.AddRange(changes);
        }

        SetSource[] collections = [.. families.SelectMany(family => family.Collections)];
        part.Write(DatasetLayout.Enrichment.Name, stream =>
            EnrichmentTable.Write(stream, dataset.Tree, collections, [.. rows]));
        part.Write(DatasetLayout.Members.Name, stream => MemberTable.Write(stream, [.. members]));
        return new EnrichmentSummary(
            collections, results.Count(result => result.IsTested), results.Count(result => result.IsEnriched));
    }

    private sealed record Summary(EnrichmentSummary? Enrichment, IReadOnlyList<string> Notes);
}
