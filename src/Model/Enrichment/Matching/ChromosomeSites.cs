namespace PhyloEpi.Tracks.Model.Enrichment.Matching;

/// <summary>Where all sites of one chromosome lie.</summary>
public sealed record ChromosomeSites(int Chromosome, int[] Starts, int[] Ends)
{
    /// <summary>The number of sites that start before a position.</summary>
    public int CountBefore(int position)
    {
        var found = Starts.AsSpan().BinarySearch(position);

        // Regions may share a start.
        while (found > 0 && Starts[found - 1] == position)
        {
            found--;
        }

        return found >= 0 ? found : ~found;
    }

    public SiteRange RangeOf(Place place)
    {
        var first = CountBefore(place.Start);
        return new SiteRange(Chromosome, first, first + place.Sites);
    }
}
