using PhyloEpi.Tracks.Model.Lineage;
using PhyloEpi.Tracks.Model.Paper;

namespace PhyloEpi.Tracks.Model.Evaluation;

/// <summary>The hidden states of some sites that can be scored: those whose site keeps another observation.</summary>
/// <param name="Visible">By node and then site.</param>
/// <param name="Cells">By site and then node.</param>
/// <param name="Truths">By cell.</param>
internal sealed record Quiz(MethylationState[][] Visible, Cell[] Cells, MethylationState[] Truths)
{
    public static Quiz Of(LineageTree tree, ReadCounts reads, int chromosome, Mask mask, StateThresholds thresholds)
    {
        var truth = Observations.Of(reads, tree, thresholds).States;
        var visible = Observations.Of(mask.Hide(reads, chromosome), tree, thresholds).States;
        Cell[] cells =
        [
            .. from node in Enumerable.Range(0, tree.Count)
               from site in mask.HiddenSites(reads, chromosome, node)
               where visible.Any(column => column[site] != MethylationState.Missing)
               orderby site
               select new Cell(site, node),
        ];
        return new Quiz(visible, cells, Array.ConvertAll(cells, cell => truth[cell.Node][cell.Site]));
    }

    /// <param name="starts">By site.</param>
    /// <param name="categories">By cell.</param>
    public Trial[] Trials(int chromosome, int[] starts, RateCategory[] categories) =>
    [
        .. Cells.Select((cell, index) =>
            new Trial(chromosome, starts[cell.Site], cell.Node, Truths[index], categories[index])),
    ];
}
