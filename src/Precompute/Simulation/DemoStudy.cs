using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Paper;
using PhyloEpi.Tracks.Model.Simulation;
using PhyloEpi.Tracks.Precompute.Ingest;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Simulation;

/// <summary>
/// A small simulation of the blood lineage on mm9, with a cluster of fast CpGs planted where the paper found its own.
/// </summary>
public static class DemoStudy
{
    private const int Sites = 10_000;
    private const int Changes = 6;
    private const int ClusterStart = 116_976_783;

    // The gene's span is Ensembl's and the island is UCSC's; everything else in the demo is made up.
    private const string Gene = "chr4\t116944067\t117169657\tRnf220\t0\t-\n";
    private const string Island = "chr4\t116976794\t116977151\tCpG: 41\n";

    // Offsets from the cluster's start, and states in lineage order; a capital is observed.
    private static readonly (int Offset, string States)[] Cluster =
    [
        (0, "MMPMPUUMPUUUP"), (11, "MMPMPUUMMUPUU"), (17, "MMPMUUUMpUUPU"), (26, "MPPMPuUMPUUUP"),
        (34, "MMPMPUUMPUPUU"), (38, "MMMMPUPMPUUUP"), (49, "MMPMPUUMmUUPU"), (57, "MMPPUUPMPUUUU"),
        (63, "mMPMPUUMPUUUP"), (74, "MMPMPUUMPUPUU"), (82, "MMPMUUUMPUuPU"), (91, "MPPMPUUMMUUUP"),
        (99, "MMPMPuUMpUUPU"), (108, "MMPMPUUMPUPUU"), (118, "MMMMPUUMPUUUP"), (127, "MMPMPUPMPUUUU"),
    ];

    // Quiet neighbours, far enough away to be no part of the cluster.
    private static readonly int[] MethylatedOffsets = [-131, -96, -52];
    private static readonly int[] UnmethylatedOffsets = [168, 175, 189, 197, 208, 222, 231, 244, 259];

    public static StudyOptions Write(string folder, IBuildProgress progress)
    {
        var genome = KnownGenomes.Find("mm9")!;
        var nodes = BloodLineage.Tree.Count;
        PlantedSite[] planted =
        [
            .. MethylatedOffsets.Select(offset => Site(offset, RateCategory.Invariant, new string('M', nodes))),
            .. Cluster.Select(site => Site(site.Offset, RateCategory.Fast, site.States)),
            .. UnmethylatedOffsets.Select(offset => Site(offset, RateCategory.Invariant, new string('U', nodes))),
        ];
        var design = new SimulationDesign(BloodLineage.Tree, BloodLineage.Parameters);
        var study = new SimulatedStudy(design, genome, Sites, Changes)
        {
            Planted = (genome.Find("chr4")!, planted),
        };
        study.Write(folder, BuildOptions.DefaultThreads, progress);
        var options = new StudyOptions
        {
            Samples = Path.Combine(folder, SimulatedFolder.SheetFile),
            Tree = Path.Combine(folder, SimulatedFolder.TreeFile),
            Genome = genome.Name,
            Genes = Path.Combine(folder, "genes.bed"),
            Islands = Path.Combine(folder, "islands.bed"),
        };
        File.WriteAllText(options.Genes, Gene);
        File.WriteAllText(options.Islands, Island);
        return options;
    }

    private static PlantedSite Site(int offset, RateCategory category, string states) => new(
        ClusterStart + offset,
        category,
        [.. states.Select(letter => (MethylationState)"UPM".IndexOf(char.ToUpperInvariant(letter)))],
        [.. states.Index().Where(state => char.IsLower(state.Item)).Select(state => state.Index)]);
}
