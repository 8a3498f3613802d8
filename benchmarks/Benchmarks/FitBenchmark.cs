using System.Runtime.InteropServices;
using System.Text;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Formats.Trees;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Benchmarks;

internal static class FitBenchmark
{
    private const string Symbols = "012?";

    /// <summary>
    /// Writes a dataset's observed states as FASTA, and gives its tree with every cell type as a tip.
    /// </summary>
    public static object Export(string folder, string alignment)
    {
        var dataset = Dataset.Open(folder);
        var tree = dataset.Tree;
        using var output = File.CreateText(alignment);
        foreach (var (node, name) in tree.Names.Index())
        {
            output.Write($">{name}\n");
            foreach (var shard in dataset.Shards)
            {
                using var sites = dataset.OpenSites(shard);
                for (var row = 0; row < shard.Sites; row++)
                {
                    var isImputed = float.IsNaN(sites.Levels(node)[row]);
                    var state = isImputed ? MethylationState.Missing : sites.States(node)[row];
                    output.Write(Symbols[(int)state]);
                }
            }

            output.Write('\n');
        }

        return new { tipTree = WithTips(LineageTree.Root) + ";" };

        string WithTips(int node) => tree.Children(node).IsEmpty
            ? tree.Names[node]
            : $"({tree.Names[node]},{string.Join(',', tree.Children(node).ToArray().Select(WithTips))})";
    }

    public static object Fit(string treeFile, string alignment)
    {
        var tree = TreeFile.Read(treeFile);
        var text = File.ReadAllBytes(alignment);
        var symbols = Encoding.ASCII.GetBytes(Symbols);
        List<MethylationState[]> states = [];
        foreach (var line in text.AsSpan().TrimEnd((byte)'\n').Split((byte)'\n'))
        {
            if (text[line.Start] != '>')
            {
                for (var state = 0; state < symbols.Length; state++)
                {
                    text.AsSpan(line).Replace(symbols[state], (byte)state);
                }

                states.Add(MemoryMarshal.Cast<byte, MethylationState>(text.AsSpan(line)).ToArray());
            }
        }

        var patterns = new PatternCounts(tree.Count);
        patterns.Add(states);
        var fit = ModelFitter.Fit(tree, patterns, new FitOptions());
        var converged = fit.Estimation!.Converged;
        return new { patterns = fit.Patterns, logLikelihood = fit.LogLikelihood, converged };
    }
}
