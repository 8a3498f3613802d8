using PhyloEpi.Tracks.Formats.Arrays;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Calls.Reading;

/// <summary>Reads the start of a file with the real parser, to see whether a layout holds and what it gives.</summary>
internal sealed class Trial(RowReader rows, bool keepsCalls) : ICallSink
{
    /// <summary>A report of all cytosines may begin with a long stretch that has no reads.</summary>
    private const int LinesSearchedForExample = 100_000;
    private const int FirstProbes = 100;

    private readonly List<SeenCall> calls = [];
    private int? regionEnd;

    /// <summary>
    /// The first sample's calls. Any chromosome and position will do, since the layout is what is tried.
    /// </summary>
    public static List<SeenCall> Run(string path, CallLayout layout)
    {
        var column = layout.Column(Role.Chrom);
        var names = layout.Head!.Rows.Select(row => row[column]).Distinct();
        var anyGenome = new Genome("any genome", names.Select(name => (name, int.MaxValue)));
        return Read(path, layout, anyGenome, default, layout.Head.Rows[^1].Line);
    }

    public static void Check(string path, CallLayout layout, Genome genome) =>
        Read(path, layout, genome, default, layout.Head!.Rows[^1].Line, keepsCalls: false);

    public static SeenCall? Example(string path, CallLayout layout, Genome genome, Hydroxymethyl hydroxymethyl)
    {
        var headEnd = layout.Head?.Rows[^1].Line ?? (layout.ArrayTable!.Head.FirstRow.Line + FirstProbes);
        return SeenCall.MostTelling(Read(path, layout, genome, hydroxymethyl, headEnd))
            ?? SeenCall.MostTelling(Read(path, layout, genome, hydroxymethyl, headEnd + LinesSearchedForExample));
    }

    public void BeginRow(RowPlace place) => regionEnd = place.Probe is null ? place.End : null;

    public void Add(int sample, Chromosome chromosome, uint key, int methylated, int total)
    {
        if (keepsCalls && sample == 0)
        {
            var call = new CallRow(key, methylated, total);
            calls.Add(new SeenCall(rows.Line, Wording.Quote(rows.WholeText), chromosome.Name, call)
            {
                RegionEnd = regionEnd,
            });
        }
    }

    private static List<SeenCall> Read(
        string path, CallLayout layout, Genome genome, Hydroxymethyl hydroxymethyl, long lastLine,
        bool keepsCalls = true)
    {
        using var rows = layout.ArrayTable?.Head.OpenRows() ?? layout.Head!.OpenRows(path);
        var trial = new Trial(rows, keepsCalls);
        if (layout.ArrayTable is null)
        {
            new CallParser(path, layout, genome, hydroxymethyl, trial).ReadUpTo(rows, lastLine);
        }
        else
        {
            new ArrayParser(layout, genome, trial).ReadUpTo(rows, lastLine);
        }

        return trial.calls;
    }
}
