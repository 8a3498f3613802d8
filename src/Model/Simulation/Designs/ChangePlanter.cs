using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Simulation.Designs;

/// <summary>Chooses where and on which branches a plan's changes lie.</summary>
internal sealed class ChangePlanter(StudyPlan plan, Background background, Random random)
{
    private const int BlockBases = 50_000;
    private const int GradualSteps = 3;

    // A change is planted only where the sites have room for this share of it. Blocks take in sites of all levels.
    private const double RoomNeeded = 0.9;
    private const double RoomNeededInBlock = 0.6;

    private readonly LineageTree tree = plan.Tree;

    /// <summary>So many places, as far as there is room, spread evenly over the branches.</summary>
    public List<PlantedChange> Plant(int places)
    {
        var candidates = plan.Shape == ChangeShape.Block ? Blocks() : Runs();
        random.Shuffle(candidates);
        int[] branches = [.. tree.Branches.Where(branch => Ancestor(branch) != LineageTree.NoParent)];
        List<PlantedChange> changes = [];
        var planted = 0;
        foreach (var sites in branches.Length > 0 ? candidates : [])
        {
            if (planted < places && ShiftWithRoom(sites) is { } shift)
            {
                var inTurn = branches[planted % branches.Length];
                changes.AddRange(BranchesOf(inTurn).Select(branch => Change(sites, branch, shift)));
                planted++;
            }
        }

        return changes;
    }

    private PlantedChange Change(Range sites, int branch, double shift) =>
        new(sites.Start.Value, sites.End.Value - sites.Start.Value, Ancestor(branch), branch, shift);

    // Every other run, so that no two changes touch.
    private Range[] Runs() => [.. background.Runs(random).Where((_, index) => index % 2 == 0).Select(Trimmed)];

    private Range Trimmed(Range run) => plan.Shape switch
    {
        ChangeShape.OneCpg => run.Start..(run.Start.Value + 1),
        ChangeShape.TwoCpgs => run.Start..(run.Start.Value + 2),
        _ => run,
    };

    private Range[] Blocks() =>
    [
        .. Enumerable.Range(0, background.Starts.Length)
            .GroupBy(site => background.Starts[site] / BlockBases)
            .Where(block => block.Key % 2 == 1)
            .Select(block => block.First()..(block.Last() + 1)),
    ];

    private double? ShiftWithRoom(Range sites)
    {
        var needed = plan.ChangeSize * (plan.Shape == ChangeShape.Block ? RoomNeededInBlock : RoomNeeded);
        double[] shifts = [plan.ChangeSize, -plan.ChangeSize];
        var possible = Array.FindAll(shifts, shift => Math.Abs(background.Achieved(sites, shift)) >= needed);
        return possible.Length == 0 ? null : possible[random.Next(possible.Length)];
    }

    private int Ancestor(int branch)
    {
        var steps = plan.Shape == ChangeShape.Gradual ? GradualSteps : 1;
        var ancestor = branch;
        for (var step = 0; step < steps && ancestor != LineageTree.NoParent; step++)
        {
            ancestor = tree.Parent(ancestor);
        }

        return ancestor;
    }

    // Two branches are the first leaf and the last, as MONO and BCELL in blood.
    private int[] BranchesOf(int inTurn) => plan.Shape == ChangeShape.TwoBranches
        ? [.. new[] { tree.Branches.First(branch => tree.Children(branch).IsEmpty), tree.Count - 1 }.Distinct()]
        : [inTurn];
}
