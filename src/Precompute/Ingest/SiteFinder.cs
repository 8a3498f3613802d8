using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhyloEpi.Tracks.Formats.Calls;
using PhyloEpi.Tracks.Formats.Sequence;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Precompute.Ingest;

/// <summary>
/// Finds one chromosome's CpGs from the positions of all samples' rows. It is reused from chromosome to chromosome.
/// </summary>
internal sealed class SiteFinder
{
    private readonly uint[] keys = new uint[SpillBlock.MaxCalls];

    /// <summary>Each marked position once, in order: twice the position, plus one if some file knows it to be a C.</summary>
    private readonly List<uint> marks = [];
    private readonly List<int> sites = [];

    /// <summary>Two bits for each position, numbered as <see cref="marks"/> are. All clear between chromosomes.</summary>
    private ulong[] bits = [];

    /// <summary>The sites found so far that rest on the assumption that a row without a partner is a C.</summary>
    public long UnpairedSites { get; private set; }

    /// <summary>The 0-based position of each site's C, ascending and at least two apart. Valid until the next call.</summary>
    /// <param name="map">Null if there is no reference.</param>
    public ReadOnlySpan<int> Find(Chromosome chromosome, SampleReader[] samples, CpgMap? map)
    {
        var wordCount = (chromosome.Length / 32) + 1;
        bits = bits.Length >= wordCount ? bits : new ulong[wordCount];
        foreach (var sample in samples)
        {
            Mark(sample, chromosome);
        }

        CollectMarks(bits.AsSpan(0, wordCount));
        sites.Clear();
        if (map is null)
        {
            DropRivalCs(samples);
            PairStrands(chromosome.Length);
        }
        else
        {
            PlaceOn(map);
        }

        return CollectionsMarshal.AsSpan(sites);
    }

    private static int PositionOf(uint mark) => (int)(mark >> 1);

    private static bool IsKnownC(uint mark) => (mark & 1) != 0;

    private Span<uint> Keys(SampleReader sample, SpillBlock block)
    {
        block.Read(sample.File.Spill.Handle, keys.AsSpan(0, block.Count));
        return keys.AsSpan(0, block.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mark(SampleReader sample, Chromosome chromosome)
    {
        var (firstBase, isOnC, words) = (sample.File.FirstBase!.Value, sample.File.IsOnC, bits);
        foreach (var block in sample.Blocks)
        {
            foreach (var key in Keys(sample, block))
            {
                var position = PositionOf(key) - firstBase;
                if ((uint)position < chromosome.Length)
                {
                    words[position >> 5] |= 1UL << (int)CallRow.KeyOf(position, isOnC);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CollectMarks(Span<ulong> words)
    {
        marks.Clear();
        for (var word = 0; words[word..].IndexOfAnyExcept(0UL) is >= 0 and var skipped; words[word++] = 0)
        {
            word += skipped;
            const ulong KnownCs = 0xAAAAAAAAAAAAAAAA;
            for (var set = words[word] & ~((words[word] & KnownCs) >> 1); set != 0; set &= set - 1)
            {
                marks.Add(((uint)word << 6) | (uint)BitOperations.TrailingZeroCount(set));
            }
        }
    }

    /// <summary>
    /// Of two known Cs one base apart only one can be right, and a stray row must not displace the CpG of all other samples.
    /// </summary>
    private void DropRivalCs(SampleReader[] samples)
    {
        var rows = new Dictionary<int, int>();
        for (var index = 1; index < marks.Count; index++)
        {
            if (IsKnownC(marks[index]) && marks[index] == marks[index - 1] + 2)
            {
                rows[PositionOf(marks[index])] = rows[PositionOf(marks[index - 1])] = 0;
            }
        }

        if (rows.Count == 0)
        {
            return;
        }

        foreach (var sample in samples.Where(sample => sample.File.IsOnC))
        {
            foreach (var block in sample.Blocks)
            {
                foreach (var key in Keys(sample, block))
                {
                    var position = PositionOf(key) - sample.File.FirstBase!.Value;
                    if (rows.TryGetValue(position, out var count))
                    {
                        rows[position] = count + 1;
                    }
                }
            }
        }

        marks.RemoveAll(mark => rows.TryGetValue(PositionOf(mark), out var own)
            && (rows.GetValueOrDefault(PositionOf(mark) - 1) >= own || rows.GetValueOrDefault(PositionOf(mark) + 1) > own));
    }

    private void PlaceOn(CpgMap map)
    {
        foreach (var position in marks.Select(PositionOf))
        {
            var start = map.IsCpg(position) ? position : position - 1;
            if (map.IsCpg(start) && (sites.Count == 0 || sites[^1] != start))
            {
                sites.Add(start);
            }
        }
    }

    /// <summary>
    /// In a run of neighbouring positions, Cs and Gs alternate. A known C fixes which are which; without one the run is taken
    /// to start with a C, which is all but certain if its length is even.
    /// </summary>
    private void PairStrands(int length)
    {
        var all = CollectionsMarshal.AsSpan(marks);
        for (int start = 0, end; start < all.Length; start = end)
        {
            var firstKnown = IsKnownC(all[start]) ? 0 : -1;
            for (end = start + 1; end < all.Length && PositionOf(all[end]) == PositionOf(all[end - 1]) + 1; end++)
            {
                firstKnown = firstKnown < 0 && IsKnownC(all[end]) ? end - start : firstKnown;
            }

            var (first, last) = (PositionOf(all[start]), PositionOf(all[end - 1]));
            var startsWithG = firstKnown < 0 ? last == length - 1 && (end - start) % 2 == 1 : firstKnown % 2 == 1;
            UnpairedSites += firstKnown < 0 && (end - start) % 2 == 1 ? (end - start + 1) / 2 : 0;
            for (var site = startsWithG ? first - 1 : first; site <= last && site < length - 1; site += Interval.SiteLength)
            {
                if (site >= (sites.Count == 0 ? 0 : sites[^1] + Interval.SiteLength))
                {
                    sites.Add(site);
                }
            }
        }
    }
}
