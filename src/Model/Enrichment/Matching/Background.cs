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
        var depths = survey.Depths[contrast.Branch];
        var isIn = Arrays.Of(Places.Length, place => survey.Unusable?[place] != true
            && (Places[place].IsControl ? depths[place] > 0 : Places[place].Contrast == contrast));
        int[] changes = [.. Enumerable.Range(0, Places.Length).Where(place => isIn[place] && !Places[place].IsControl)];
        foreach (var change in changes)
        {
            LeaveOutNeighbours(change, isIn);
        }

        int[] members = [.. Enumerable.Range(0, Places.Length).Where(place => isIn[place])];
        byte[][] traits = [.. survey.Shapes, depths, survey.ParentLevels[contrast.Branch]];
        Strata = new Stratifier(Places, members, traits).Strata;
        Changes = [.. changes.Where(change => isIn[change])];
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
        return Strata.SelectMany(stratum =>
            stratum.Controls.OrderBy(place => Mixer.Mix((ulong)place)).Take(perChange * stratum.Changes.Length));
    }

    // A cluster's largest change stands for it. A control that would have given way to that change, had it been a
    // change itself, goes too: or else crowded places would seem less likely to change than they are.
    private void LeaveOutNeighbours(int change, bool[] isIn)
    {
        var own = Places[change];
        var first = Place.CountBefore(Places, own.Chromosome, own.Start - ClusterBases);
        var end = Place.CountBefore(Places, own.Chromosome, (long)own.End + ClusterBases);
        for (var place = first; place < end; place++)
        {
            var other = Places[place];
            var givesWay = (other.Sites, other.Length, change).CompareTo((own.Sites, own.Length, place)) < 0;
            var isReplaced = other.IsControl && other.Start < own.End && own.Start < other.End;
            isIn[place] &= !givesWay && !isReplaced;
        }
    }
}
