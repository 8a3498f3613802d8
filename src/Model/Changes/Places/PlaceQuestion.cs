namespace PhyloEpi.Tracks.Model.Changes.Places;

/// <summary>A place with its prior, to be fitted again under other assumptions about some branches.</summary>
internal readonly record struct PlaceQuestion(PlaceLevels Place, PlacePrior Prior, PlaceFit Workspace)
{
    /// <summary>The result holds until the next call.</summary>
    public PlaceFit Fit(PlacePrior assumed)
    {
        Workspace.Fit(Place, assumed);
        return Workspace;
    }
}
