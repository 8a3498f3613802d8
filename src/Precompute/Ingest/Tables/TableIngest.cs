using System.Runtime.CompilerServices;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Ingest.Spills;

namespace PhyloEpi.Tracks.Precompute.Ingest.Tables;

/// <summary>
/// Turns a table of probes or regions into a spill. Of the rows of one place, exact repeats count once, levels are
/// averaged, and of counts the deepest stay, so that the order of the rows does not matter.
/// </summary>
internal sealed class TableIngest(Study study, StudyFile file, RowStore store, CallTally tally, SpillWriter writer)
{
    /// <summary>Replicate probes that have lost their suffixes are about one row in a hundred.</summary>
    private const int RowsPerConflict = 10;
    private const int FewestConflicts = 20;
    private const int MostRowsAtPlace = 1_000;

    private readonly bool[] hasCounts = [.. file.Layout.Samples.Select(sample => sample.HasCounts)];
    private readonly RowPlaces places = new([], [], []);
    private readonly List<Cell[]> distinct = [];
    private long averaged;
    private long repeated;
    private int conflicts;
    private RowPlace? firstConflict;

    public static void Run(Study study, StudyFile file, CallLayout layout, string spillPath, Action<long>? bytesRead)
    {
        using var store = new RowStore($"{spillPath}.rows", layout.Samples);
        var tally = CallFile.Read(file.Path, layout, study.Genome, study.Options.Hydroxymethyl, store, bytesRead);
        CallIngest.RefuseUseless(file, layout, tally);
        using var writer = new SpillWriter(spillPath, layout.Samples.Count, file.Path);
        new TableIngest(study, file, store, tally, writer).Write(store.Sort());
    }

    private static bool IsAmong(Cell[] row, List<Cell[]> others) => others.Exists(other => other.SequenceEqual(row));

    private void Write(int[] rows)
    {
        var rank = 0;
        for (var first = 0; first < rows.Length;)
        {
            var place = store[rows[first]];
            var end = first + 1;
            while (end < rows.Length && store[rows[end]] with { Probe = place.Probe } == place)
            {
                end++;
            }

            rank = first > 0 && store[rows[first - 1]].Chromosome == place.Chromosome ? rank + 1 : 0;
            var position = place.Probe is null ? RowPlaces.PositionOfRank(rank) : place.Start;
            AddSamples(place, position, ReadDistinct(rows.AsSpan(first..end)));
            first = end;
        }

        if (conflicts >= Math.Max(FewestConflicts, rows.Length / RowsPerConflict))
        {
            var problem = $"{conflicts:N0} of {rows.Length:N0} rows repeat another with other values";
            throw Repeats(problem, firstConflict!.Value);
        }

        writer.Sort();
        tally.Dropped[(int)DropReason.Repeated] = repeated;
        writer.Finish(new SpillSummary(tally with { Averaged = averaged }, MinusWasMoved: false) { Rows = places });
    }

    /// <summary>Reads the rows of one place into <see cref="distinct"/>, and returns how many they are.</summary>
    private int ReadDistinct(ReadOnlySpan<int> rows)
    {
        if (rows.Length > MostRowsAtPlace)
        {
            throw Repeats($"more than the limit of {MostRowsAtPlace:N0} rows have one place", store[rows[0]]);
        }

        var count = 0;
        var firstOfProbe = 0;
        for (var index = 0; index < rows.Length; index++)
        {
            var place = store[rows[index]];
            if (index == 0 || place.Probe != store[rows[index - 1]].Probe)
            {
                places.Add(place);
                firstOfProbe = count;
            }

            if (count == distinct.Count)
            {
                distinct.Add(new Cell[hasCounts.Length]);
            }

            var cells = distinct[count];
            store.Read(rows[index], cells);
            if (count > firstOfProbe && IsAmong(cells, distinct[firstOfProbe..count]))
            {
                repeated += cells.Count(cell => cell.Total > 0);
                continue;
            }

            conflicts += count > firstOfProbe ? 1 : 0;
            firstConflict ??= count > firstOfProbe ? place : null;
            count++;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSamples(RowPlace place, int position, int rows)
    {
        var chromosome = study.Genome.Chromosomes[place.Chromosome];
        var key = CallRow.KeyOf(position, isMinus: false);
        var first = distinct[0];
        for (var sample = 0; sample < first.Length; sample++)
        {
            var cell = hasCounts[sample] ? Deepest(sample, rows)
                : rows > 1 ? MeanLevel(sample, rows)
                : first[sample] with { Methylated = LevelOf(first[sample].Methylated) };
            if (cell.Total > 0)
            {
                writer.Add(sample, chromosome, key, cell.Methylated, cell.Total);
            }
        }
    }

    private Cell Deepest(int sample, int rows)
    {
        var deepest = distinct[0][sample];
        for (var row = 1; row < rows; row++)
        {
            var cell = distinct[row][sample];
            repeated += cell.Total > 0 && deepest.Total > 0 ? 1 : 0;
            deepest = (cell.Total, cell.Methylated).CompareTo((deepest.Total, deepest.Methylated)) > 0 ? cell : deepest;
        }

        return deepest;
    }

    private Cell MeanLevel(int sample, int rows)
    {
        var sum = 0L;
        var count = 0;
        for (var row = 0; row < rows; row++)
        {
            var cell = distinct[row][sample];
            sum += cell.Total > 0 ? LevelOf(cell.Methylated) : 0;
            count += cell.Total > 0 ? 1 : 0;
        }

        averaged += Math.Max(0, count - 1);
        return count == 0 ? default : new Cell((int)(sum / count), ReadCounts.LevelScale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LevelOf(int millionths) => tally switch
    {
        { AreMValues: true } =>
            (int)((ReadCounts.LevelScale / (1 + double.Exp2(-(double)millionths / ReadCounts.LevelScale))) + 0.5),
        { LevelsArePercent: true } => millionths,
        _ => Math.Clamp(millionths, 0, ReadCounts.LevelScale),
    };

    private InputException Repeats(string problem, RowPlace place) => InputException.In(file.Path, $"{problem}, as "
        + (place.Probe ?? $"{study.Genome.Chromosomes[place.Chromosome].Name} {place.Start} {place.End}")
        + " does. Give each sample columns of its own, and each probe or region one row.");
}
