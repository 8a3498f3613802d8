using PhyloEpi.Tracks.Model.Enrichment.Matching;

namespace PhyloEpi.Tracks.Model.Enrichment.Sets;

/// <summary>Features and motifs, which a place has or not. Each change is a try, at its stratum's chance.</summary>
/// <param name="setsOfPlaces">By place of the survey, each of its sets once.</param>
public sealed class PlaceSets(int count, int[][] setsOfPlaces)
{
    public SetTest[] Test(Background background)
    {
        var tries = Arrays.Of(count, _ => new List<Tries>());
        var expected = new double[count];
        foreach (var stratum in background.Strata)
        {
            var inChanges = Tally(stratum.Changes);
            var inControls = Tally(stratum.Controls);
            var changes = stratum.Changes.Length;

            // The test needs all changes among the places. What is expected must not lean towards them, though, where
            // they are all there and the controls are a sample.
            var weight = stratum.Changes.Average(change => background.Survey.KeptShare(background.Places[change]));
            var weightOfAll = (weight * changes) + stratum.Controls.Length;
            for (var set = 0; set < count; set++)
            {
                if (inChanges[set] + inControls[set] is > 0 and var inAll)
                {
                    tries[set].Add(new Tries(changes, (double)inAll / stratum.Count));
                    expected[set] += changes * ((weight * inChanges[set]) + inControls[set]) / weightOfAll;
                }
            }
        }

        var hits = Hits(background.Changes);
        return Arrays.Of(count, set => new SetTest(
            set, hits[set].Count, expected[set], HitChance.AtLeast(hits[set].Count, tries[set]), [.. hits[set]]));
    }

    private int[] Tally(int[] places)
    {
        var tally = new int[count];
        foreach (var place in places)
        {
            foreach (var set in setsOfPlaces[place])
            {
                tally[set]++;
            }
        }

        return tally;
    }

    private List<int>[] Hits(int[] changes)
    {
        var hits = Arrays.Of(count, _ => new List<int>());
        foreach (var change in changes)
        {
            Array.ForEach(setsOfPlaces[change], set => hits[set].Add(change));
        }

        return hits;
    }
}
