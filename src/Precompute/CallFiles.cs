using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;
using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Precompute.Parts;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute;

/// <summary>
/// Writes the shards of read counts, and so decides which share a file in every table of sites. They come in any order,
/// so the small ones wait in a scratch file until their neighbours are known.
/// </summary>
internal sealed class CallFiles(BuildRun run, Part part, int shardSites) : IDisposable
{
    // A finished assembly has no more, and keeps a file for each chromosome, which threads and jobs can share out.
    private const int FewSmallShards = 64;

    private readonly int mostSharedSites = shardSites / 4;
    private readonly int mostSmallSites = shardSites / 8;

    private readonly ConcurrentBag<Added> shards = [];
    private readonly SafeFileHandle scratch = File.OpenHandle(
        AtomicFile.AsidePath(run.Workspace.Drafts), FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None,
        FileOptions.DeleteOnClose);

    private long scratchBytes;

    /// <summary>Null unless the sites are regions.</summary>
    public int? LongestRegion => shards.Max(shard => shard.LongestRegion);

    /// <summary>The chromosomes with the shards that <see cref="Finish"/> listed.</summary>
    public static ChromosomeEntry[] Entries(Genome genome, IEnumerable<int[]> listed)
    {
        var byChromosome = listed.ToLookup(
            shard => shard[0], shard => new ShardEntry(shard[1], shard[2], shard[3]) { SharesFile = shard[4] == 1 });
        return [.. genome.Chromosomes.Select(chromosome =>
            new ChromosomeEntry(chromosome.Name, chromosome.Length, [.. byChromosome[chromosome.Index]]))];
    }

    /// <summary>Takes a shard, from any thread.</summary>
    public void Add(Chromosome chromosome, int number, ReadCounts counts)
    {
        var span = new Interval(counts.Starts[0], counts.Ends?.Max() ?? counts.End(counts.SiteCount - 1));
        var longestRegion = counts.Ends?.Zip(counts.Starts, (end, start) => end - start).Max();
        var shard = new Added(chromosome, number, counts.SiteCount, span, longestRegion);
        if (number == 0 && counts.SiteCount <= mostSmallSites)
        {
            shard = shard with { ScratchStart = SetAside(counts) };
        }
        else
        {
            Write(shard, [CallShard.Rows(chromosome, counts)]);
        }

        shards.Add(shard);
        run.Progress.Advance(span.Length);
    }

    /// <summary>Writes the small shards, and lists all in a form that stays short with many thousands.</summary>
    public int[][] Finish()
    {
        var files = ByFile([.. shards.OrderBy(shard => (shard.Chromosome.Index, shard.Number))]);
        run.ForEach([.. files.Where(file => file[0].ScratchStart is not null)], file =>
            Write(file[0], file.Select(shard => CallShard.Rows(shard.Chromosome, TakeBack(shard)))));
        return [.. files.SelectMany(file => file.Select(Listed))];

        static int[] Listed(Added shard, int placeInFile) =>
            [shard.Chromosome.Index, shard.Sites, shard.Span.Start, shard.Span.End, Math.Sign(placeInFile)];
    }

    public void Dispose() => scratch.Dispose();

    private static int[][] ColumnsOf(ReadCounts counts) =>
        [counts.Starts, counts.Ends ?? [], .. counts.Methylated, .. counts.Total];

    private List<List<Added>> ByFile(Added[] sorted)
    {
        List<List<Added>> files = [];
        var room = 0;
        var areMany = sorted.Count(shard => shard.ScratchStart is not null) > FewSmallShards;
        foreach (var (index, shard) in sorted.Index())
        {
            var isWholeSequence = index + 1 == sorted.Length || sorted[index + 1].Number == 0;
            var mayShare = areMany && shard.ScratchStart is not null && isWholeSequence;
            if (!mayShare || shard.Sites > room)
            {
                files.Add([]);
                room = mayShare ? mostSharedSites : 0;
            }

            files[^1].Add(shard);
            room -= shard.Sites;
        }

        return files;
    }

    private void Write(Added first, IEnumerable<ShardRows> rows) =>
        part.Write(Shard.FileNameOf(first.Chromosome, first.Number), stream => ShardRows.Write(stream, rows));

    private long SetAside(ReadCounts counts)
    {
        List<int> values = [];
        Array.ForEach(ColumnsOf(counts), values.AddRange);
        var bytes = MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values));
        var start = Interlocked.Add(ref scratchBytes, bytes.Length) - bytes.Length;
        RandomAccess.Write(scratch, bytes, start);
        return start;
    }

    private ReadCounts TakeBack(Added shard)
    {
        var counts = ReadCounts.Empty(run.Study.Samples, new int[shard.Sites]) with
        {
            Ends = shard.LongestRegion is null ? null : new int[shard.Sites],
        };
        var columns = ColumnsOf(counts);
        Span<int> values = new int[columns.Sum(column => column.Length)];
        var bytes = MemoryMarshal.AsBytes(values);
        if (RandomAccess.Read(scratch, bytes, shard.ScratchStart!.Value) != bytes.Length)
        {
            throw new IOException("A scratch file was cut short during the build.");
        }

        foreach (var column in columns)
        {
            values[..column.Length].CopyTo(column);
            values = values[column.Length..];
        }

        return counts;
    }

    /// <param name="ScratchStart">Null if the shard has been written.</param>
    private sealed record Added(
        Chromosome Chromosome, int Number, int Sites, Interval Span, int? LongestRegion, long? ScratchStart = null);
}
