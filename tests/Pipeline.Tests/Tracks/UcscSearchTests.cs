using System.Text;
using System.Text.RegularExpressions;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Pipeline.Tests.Build;
using PhyloEpi.Tracks.Server.Tests.Fixtures;

namespace PhyloEpi.Tracks.Pipeline.Tests.Tracks;

/// <summary>UCSC's search takes a chromosome's id for its rank among the sorted names. Range readers do not.</summary>
public sealed class UcscSearchTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EveryRegionOfTheBloodDataIsFoundOnItsChromosome()
    {
        var islands = Repository.SharedData("mm9/cpgIslandExt.txt.gz");

        var found = AssertFoundAsUcscLooks(Builds.Run(folder["out"], Builds.Blood, "--islands", islands));

        Assert.Contains(found, item => item.StartsWith("R00000028 chr2 ", StringComparison.Ordinal));
    }

    [Fact]
    public void SoAreThoseOfManyContigsWithNamesOfAnyCaseAndLength()
    {
        // More than 256 names give the tree a second level.
        string[] prefixes = ["chr", "Chr", "scaffold_", "Z", "a."];
        string[] names = [.. Enumerable.Range(1, 400).Select(contig => $"{prefixes[contig % 5]}{contig}")];
        new Random(11).Shuffle(names);
        var sizes = folder.Write("contigs.sizes", string.Concat(names.Select(name => $"{name}\t5000\n")));
        var sites = names.Where((_, index) => index % 10 == 0)
            .SelectMany(name => Enumerable.Range(0, 6).Select(site => (name, 100 + (15 * site))));
        var study = Builds.Tiny(folder, sites, "draft1");

        var found = AssertFoundAsUcscLooks(Builds.Run(folder["out"], study, "--chrom-sizes", sizes, "--paper-only"));

        Assert.Equal(40, found.Distinct().Count());
    }

    [Fact]
    public async Task TheApiStillAnswersInGenomeOrder()
    {
        var dataset = Builds.Run(folder["out"], Builds.Tiny(folder, [("chr2", 5), ("chr10", 5)]), "--paper-only");
        using var serve = new ServeProcess(["serve", dataset.Folder, "--port", "0", "--grpc-port", "0"]);
        using var client = new HttpClient { BaseAddress = new Uri(serve["Hub"]) };

        Assert.Equal(
            dataset.Genome.Chromosomes.Select(chromosome => chromosome.Name),
            await ChromosomesIn("/list/chromosomes?genome=out&track=rate"));
        Assert.Equal(
            ["chr2", "chr10"],
            (await ChromosomesIn("/getData/track?genome=out&track=rate")).Where(name => name is "chr2" or "chr10"));

        async Task<IEnumerable<string>> ChromosomesIn(string route)
        {
            var answer = await client.GetStringAsync(route, TestContext.Current.CancellationToken);
            return Regex.Matches(answer, @"\bchr[0-9XYM]\w*").Select(match => match.Value).Distinct();
        }
    }

    /// <summary>Returns the items found by name.</summary>
    private static List<string> AssertFoundAsUcscLooks(Dataset dataset)
    {
        var tracks = dataset.Manifest.Tracks.ToDictionary(track => Path.Combine(dataset.Folder, track.Path));
        var read = Command.Run(Command.Python, ["tests/readers/search_as_ucsc.py", .. tracks.Keys]).Succeeded()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('\t'))
            .ToLookup(cells => (Path: cells[0], Kind: cells[1]), cells => cells[2]);
        var expectations = new ExpectedTrack(dataset);
        foreach (var (path, track) in tracks)
        {
            var items = expectations.Of(track);
            var chromosomes = items.Select(item => item.Chromosome).Distinct();
            Assert.Equal(chromosomes.OrderBy(AsHex, StringComparer.Ordinal), read[(path, "block")].Distinct());
            if (track.Settings.ContainsKey("searchIndex"))
            {
                var named = items.Select(item => $"{item.Value} {item.Chromosome} {item.Start} {item.End}");
                Assert.Equal(named.Order(StringComparer.Ordinal), read[(path, "item")]);
            }
        }

        return [.. tracks.Keys.SelectMany(path => read[(path, "item")])];
    }

    private static string AsHex(string name) => Convert.ToHexString(Encoding.UTF8.GetBytes(name));
}
