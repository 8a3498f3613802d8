namespace PhyloEpi.Tracks.Precompute.Ingest.Placement;

/// <summary>A place is one number for a chromosome and a position, on which a shift by a base is an addition.</summary>
internal static class Places
{
    private const int PositionBits = 32;

    public static long Of(int chromosome, int position) => ((long)chromosome << PositionBits) + position;

    public static int ChromosomeOf(long place) => (int)(place >> PositionBits);

    public static int PositionOf(long place) => (int)place;

    /// <summary>How many of the places, moved back by the shift, are among the known ones. Both are in order.</summary>
    public static int Shared(long[] places, int shift, long[] known)
    {
        var count = 0;
        var next = 0;
        foreach (var place in places)
        {
            while (next < known.Length && known[next] < place - shift)
            {
                next++;
            }

            count += next < known.Length && known[next] == place - shift ? 1 : 0;
        }

        return count;
    }
}
