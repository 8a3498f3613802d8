namespace PhyloEpi.Tracks.Model.Enrichment.Matching;

/// <summary>Places that are alike in every trait, by their numbers in the survey.</summary>
public sealed record Stratum(int[] Changes, int[] Controls)
{
    public int Count => Changes.Length + Controls.Length;
}

/// <summary>The changes of one contrast, each cluster of them once, among the controls that match them.</summary>
public sealed class Background
{
    /// <summary>Changes closer than this are one cluster.</summary>
    public const int ClusterBases = 10_000;

    private const int MostControlsPerChange = 10;
    private const double ShareWithTooFewControls = 0.1;

    public Background(Survey survey, Contrast contrast)
    {
        Survey = survey;
        var members = WithoutNeighbours(survey.PlacesFor(contrast));
        var onBranch = Array.ConvertAll(members, place => survey.OnBranches[place, contrast.Branch]);
        byte[][] traits =
        [
            .. survey.Shapes.Select(shape => Array.ConvertAll(members, place => shape[place])),
            Array.ConvertAll(onBranch, own => own.Depth),
            Array.ConvertAll(onBranch, own => own.ParentLevel),
        ];
        Strata = new Stratifier(Places, members, traits).Strata;
        Changes = Array.FindAll(members, place => !Places[place].IsControl);
    }

    public Survey Survey { get; }

    public Place[] Places => Survey.Places;

    /// <summary>Ascending.</summary>
    public int[] Changes { get; }

    /// <summary>Each has a change.</summary>
    public IReadOnlyList<Stratum> Strata { get; }

    /// <summary>
    /// The same number of controls for each change, for tools that know no strata: as many as nearly all can have.
    /// </summary>
    public IEnumerable<int> EvenControls()
    {
        var supplies = Strata.SelectMany(own => own.Changes.Select(_ => own.Controls.Length / own.Changes.Length));
        var supply = supplies.Order().ElementAtOrDefault((int)(ShareWithTooFewControls * Changes.Length));
        var perChange = Math.Clamp(supply, 1, MostControlsPerChange);
        return Strata.SelectMany(stratum => AnyOf(stratum.Controls, perChange * stratum.Changes.Length));
    }

    private static int[] AnyOf(int[] controls, int count)
    {
        if (controls.Length <= count)
        {
            return controls;
        }

        int[] shuffled = [.. controls];
        Array.Sort(Array.ConvertAll(controls, place => Mixer.Mix((ulong)place)), shuffled);
        return shuffled[..count];
    }

    // A cluster's largest change stands for it. A control that would have given way to that change, had it been a
    // change itself, goes too: or else crowded places would seem less likely to change than they are.
    private static void LeaveOutNeighbours(Place[] places, int change, bool[] isLeftOut)
    {
        var own = places[change];
        for (var step = -1; step <= 1; step += 2)
        {
            for (var place = change + step; place >= 0 && place < places.Length && IsNear(places[place]); place += step)
            {
                var other = places[place];
                var givesWay = other.Sites != own.Sites ? other.Sites < own.Sites
                    : other.Length != own.Length ? other.Length < own.Length
                    : place > change;
                var isReplaced = other.IsControl && other.Start < own.End && own.Start < other.End;
                isLeftOut[place] |= givesWay || isReplaced;
            }
        }

        bool IsNear(Place other) => other.Chromosome == own.Chromosome
            && own.Start - other.Middle <= ClusterBases
            && other.Middle - own.End < ClusterBases;
    }

    private int[] WithoutNeighbours(int[] members)
    {
        var places = Array.ConvertAll(members, place => Places[place]);
        var isLeftOut = new bool[members.Length];
        for (var member = 0; member < members.Length; member++)
        {
            if (!places[member].IsControl)
            {
                LeaveOutNeighbours(places, member, isLeftOut);
            }
        }

        return [.. members.Where((_, member) => !isLeftOut[member])];
    }
}
