using PhyloEpi.Tracks.Model.Levels.Imputation;
using PhyloEpi.Tracks.Model.Levels.Inference;
using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Levels;

/// <summary>Checks parameters that were read from a file.</summary>
public static class ParameterCheck
{
    // Rarer classes and root levels would underflow.
    private const float MinChance = 1e-12f;

    private const float MaxWeight = 1000;
    private const double SumTolerance = 0.01;

    /// <summary>What makes the parameters unfit for the tree, each problem with the key that has it.</summary>
    public static IEnumerable<(string Key, string Problem)> Problems(CountParameters parameters, LineageTree tree)
    {
        foreach (var (node, name) in tree.Names.Index())
        {
            if (parameters.CellTypes.GetValueOrDefault(name) is not { } cellType)
            {
                yield return ($"cellTypes.{name}", "is missing. Use parameters that were fitted on the same tree.");
            }
            else if (cellType.Dispersion is not (>= 0 and <= 1))
            {
                yield return ($"cellTypes.{name}.dispersion", "must be from 0 to 1.");
            }
            else if (node != LineageTree.Root && !Has(cellType.Moves, ClassChain.Tempos, AreMoves))
            {
                yield return (
                    $"cellTypes.{name}.moves", Shape(ClassChain.Tempos, BranchMoves.Bands, BranchMoves.Count));
            }
        }

        if (parameters.Correlation is not { Share: >= 0 and <= 1, Range: >= 1 and <= 1e6f })
        {
            yield return ("correlation", "must have a share from 0 to 1, and a range from 1 to 1000000.");
        }

        if (!AreChances(parameters.RootLevels, ClassChain.Classes, LevelGrid.Count, MinChance))
        {
            yield return ("rootLevels", Shape(ClassChain.Classes, LevelGrid.Count));
        }

        if (!Has(parameters.ClassTransitions, ClassChain.DistanceBands, AreClassTransitions))
        {
            yield return ("classTransitions", Shape(ClassChain.DistanceBands, ClassChain.Classes, ClassChain.Classes));
        }

        if (parameters.Correction is { } network && !IsNetwork(network))
        {
            yield return ("correction", "does not have the weights that `phyloepi model` prints.");
        }
    }

    private static string Shape(params int[] sizes) =>
        $"must be {string.Join(" by ", sizes)} positive chances, each row summing to 1.";

    private static bool Has<T>(T[]? items, int count, Func<T, bool> isValid) =>
        items?.Length == count && items.All(isValid);

    private static bool AreMoves(float[][] ofTempo) => AreChances(ofTempo, BranchMoves.Bands, BranchMoves.Count, 0);

    private static bool AreClassTransitions(float[][] ofBand) =>
        AreChances(ofBand, ClassChain.Classes, ClassChain.Classes, MinChance);

    private static bool AreChances(float[][] matrix, int rows, int columns, float least)
    {
        bool IsDistribution(float[] row) =>
            Has(row, columns, chance => chance >= least) && Math.Abs(row.Sum() - 1) < SumTolerance;

        return Has(matrix, rows, IsDistribution);
    }

    private static bool IsNetwork(ForecastCorrection network) =>
        Has(network.Inputs, CellFeatures.Count, AreWeights)
        && Has(network.Outputs, States.Count, AreWeights)
        && network.CellTypes.Values.All(AreWeights)
        && network.Softness is >= 0 and <= MaxWeight;

    private static bool AreWeights(float[] row) =>
        Has(row, CorrectionNetwork.Units, weight => Math.Abs(weight) <= MaxWeight);
}
