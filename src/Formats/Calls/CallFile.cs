using PhyloEpi.Tracks.Formats.Arrays;
using PhyloEpi.Tracks.Formats.Calls.Detection;
using PhyloEpi.Tracks.Formats.Calls.Reading;
using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Calls;

/// <summary>What the sample sheet asks of one file.</summary>
/// <param name="Nodes">The names of the tree's nodes, listed in the sheet or not.</param>
public sealed record CallRequest(
    string Path, FormatChoice Choice, IReadOnlyList<SampleRequest> Samples, IReadOnlyList<string> Nodes)
{
    /// <summary>Null if none was given.</summary>
    public ProbeManifest? Manifest { get; init; }
}

/// <summary>A file of methylation calls in any of the known formats.</summary>
public static class CallFile
{
    /// <summary>Finds out how to read the file from its start, and throws for the faults that show there.</summary>
    /// <param name="genome">Null if it is not known; positions are then not checked.</param>
    public static CallLayout Detect(CallRequest request, Genome? genome)
    {
        var isBigWig = InputFile.IsBbi(request.Path);
        if (!isBigWig && ArrayTable.Detect(request, genome) is { } array)
        {
            return array;
        }

        if (request.Choice.Unit == LevelUnit.MValue)
        {
            throw InputException.In(request.Path, "the sheet says m-values, which are read only from a table of probes "
                + "with --manifest.");
        }

        var layout = isBigWig ? BigWigCalls.Describe(request) : new FormatDetector(request).Detect();
        if (genome is not null && isBigWig)
        {
            BbiInput.Open(request.Path, genome, bigWig: true).Dispose();
        }
        else if (genome is not null)
        {
            Trial.Check(request.Path, layout, genome);
        }

        return layout with { OtherMark = Modifications.OtherMarkOf(request.Path, layout) };
    }

    /// <param name="bytesRead">Told how many more bytes of the file have been read.</param>
    public static CallTally Read(
        string path, CallLayout layout, Genome genome, Hydroxymethyl hydroxymethyl, ICallSink sink,
        Action<long>? bytesRead = null)
    {
        if (layout.ArrayTable is not null)
        {
            return new ArrayParser(layout, genome, sink).ReadAll(bytesRead);
        }

        if (layout.Head is not null)
        {
            return new CallParser(path, layout, genome, hydroxymethyl, sink).ReadAll(bytesRead);
        }

        var tally = new BigWigCalls(path, layout, genome).ReadAll(sink);
        bytesRead?.Invoke(InputStamp.Of(path).Bytes);
        return tally;
    }

    /// <summary>One of the file's rows and what it is taken to mean; null if its start has none with reads.</summary>
    public static string? Example(string path, CallLayout layout, Genome genome, Hydroxymethyl hydroxymethyl)
    {
        var call = layout.IsText
            ? Trial.Example(path, layout, genome, hydroxymethyl)
            : new BigWigCalls(path, layout, genome).First();
        return call is null ? null : $"{call.Row} means {call.Meaning(layout)}";
    }
}
