using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest.Spills;

/// <summary>
/// Writes a <see cref="Spill"/> from calls in any order. Calls that come in order pass straight through. A chromosome
/// whose calls did not is read back and sorted at the end, so at most one chromosome of one sample is ever in memory.
/// </summary>
/// <param name="callPath">The file that the calls are from, for messages.</param>
internal sealed class SpillWriter(string path, int sampleCount, string callPath) : ICallSink, IDisposable
{
    public const string AdviceOnRepeats = "Give each replicate its own file and its own row in the sheet.";

    private const int FileBufferBytes = 1 << 18;
    private const int MostCallsWaiting = 1 << 21;
    private const int Growth = 4;
    private const int MostCopies = 1_000_000;

    private readonly FileStream file =
        new(path, FileMode.Create, FileAccess.ReadWrite, FileShare.Read, FileBufferBytes);
    private readonly Dictionary<(int Chromosome, int Sample), Run> runs = [];
    private readonly Run?[] current = new Run?[sampleCount];
    private readonly uint[] words = new uint[SpillBlock.MaxWords];
    private long room;
    private long copies;

    /// <summary>The calls left out because another had their position and strand. <see cref="Sort"/> sets it.</summary>
    public long Repeated { get; private set; }

    public (int Chromosome, int Position) FirstRepeated { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int sample, Chromosome chromosome, uint key, int methylated, int total)
    {
        var run = current[sample];
        if (run is null || run.Chromosome != chromosome.Index)
        {
            run = SwitchRun(chromosome.Index, sample);
        }

        if (run.Count == run.Waiting.Length)
        {
            MakeRoom(run);
        }

        run.IsOutOfOrder |= key <= run.LastKey;
        run.LastKey = key;
        run.Waiting[run.Count++] = new CallRow(key, methylated, total);
    }

    /// <summary>Call this after the last call has been added.</summary>
    public void Sort()
    {
        FlushAll();
        foreach (var run in runs.Values.Where(run => run.IsOutOfOrder))
        {
            var calls = ReadBack(run);
            Array.Sort(Array.ConvertAll(calls, call => call.Key), calls);
            run.Blocks.Clear();
            Write(run, WithoutRepeats(run, calls));
        }
    }

    public void Finish(SpillSummary summary)
    {
        var indexAt = file.Position;
        foreach (var run in runs.Values.OrderBy(run => (run.Chromosome, run.Sample)))
        {
            file.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(run.Blocks)));
        }

        var summaryAt = file.Position;
        JsonSerializer.Serialize(file, summary, SpillJson.Default.SpillSummary);
        file.Write(MemoryMarshal.AsBytes([new SpillFooter(indexAt, summaryAt, Spill.Signature)]));
        file.Flush();
    }

    public void Dispose() => file.Dispose();

    private CallRow[] ReadBack(Run run)
    {
        file.Flush();
        var calls = new CallRow[run.Blocks.Sum(block => block.Count)];
        var filled = 0;
        foreach (var block in run.Blocks)
        {
            block.Read(file.SafeFileHandle, calls.AsSpan(filled));
            filled += block.Count;
        }

        return calls;
    }

    /// <summary>Of calls with one key the deepest stays, so that the order of the rows does not matter.</summary>
    private Span<CallRow> WithoutRepeats(Run run, CallRow[] sorted)
    {
        var count = 1;
        foreach (var call in sorted.AsSpan(1))
        {
            var previous = sorted[count - 1];
            if (call.Key != previous.Key)
            {
                sorted[count++] = call;
                continue;
            }

            if (Repeated == 0)
            {
                FirstRepeated = (run.Chromosome, call.Position);
            }

            Repeated++;
            if ((call.Total, call.Methylated).CompareTo((previous.Total, previous.Methylated)) > 0)
            {
                sorted[count - 1] = call;
            }
        }

        return sorted.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Run SwitchRun(int chromosome, int sample)
    {
        if (!runs.TryGetValue((chromosome, sample), out var run))
        {
            run = new Run(chromosome, sample);
            runs.Add((chromosome, sample), run);
        }

        current[sample] = run;
        return run;
    }

    /// <summary>A run's room starts small, since a draft assembly may have thousands of runs of a few calls.</summary>
    private void MakeRoom(Run run)
    {
        if (run.Count == SpillBlock.MaxCalls)
        {
            Flush(run);
            return;
        }

        if (room > MostCallsWaiting)
        {
            FlushAll();
        }

        var size = Growth * Math.Max(1, run.Count);
        room += size - run.Count;
        Array.Resize(ref run.Waiting, size);
    }

    private void FlushAll()
    {
        foreach (var run in runs.Values)
        {
            Flush(run);
            run.Waiting = [];
        }

        room = 0;
    }

    private void Flush(Run run)
    {
        var calls = run.Waiting.AsSpan(0, run.Count);
        if (run.IsOutOfOrder)
        {
            CountCopies(calls);
        }

        Write(run, calls);
        run.Count = 0;
    }

    /// <summary>Stops early at a file that is one row over and over, which would fill the disk and memory.</summary>
    private void CountCopies(ReadOnlySpan<CallRow> calls)
    {
        for (var index = 1; index < calls.Length; index++)
        {
            copies += calls[index].Key == calls[index - 1].Key ? 1 : 0;
        }

        if (copies > MostCopies)
        {
            throw InputException.In(callPath, $"more than the limit of {MostCopies:N0} rows repeat the position of the "
                + $"row before. {AdviceOnRepeats}");
        }
    }

    private void Write(Run run, ReadOnlySpan<CallRow> calls)
    {
        while (!calls.IsEmpty)
        {
            var count = (short)Math.Min(calls.Length, SpillBlock.MaxCalls);
            var packing = SpillBlock.Pack(calls[..count], words);
            var block = new SpillBlock(file.Position, run.Chromosome, run.Sample, count, packing);
            file.Write(MemoryMarshal.AsBytes(words.AsSpan(0, block.Words)));
            run.Blocks.Add(block);
            calls = calls[count..];
        }
    }

    /// <summary>One sample's calls on one chromosome.</summary>
    private sealed class Run(int chromosome, int sample)
    {
        public CallRow[] Waiting = [];

        public int Chromosome => chromosome;

        public int Sample => sample;

        public List<SpillBlock> Blocks { get; } = new(1);

        /// <summary>The calls that are waiting.</summary>
        public int Count { get; set; }

        public long LastKey { get; set; } = -1;

        public bool IsOutOfOrder { get; set; }
    }
}
