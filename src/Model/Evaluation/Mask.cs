using PhyloEpi.Tracks.Model.Lineage;

namespace PhyloEpi.Tracks.Model.Evaluation;

/// <summary>
/// The observed states to hide. Each has a ticket, hashed from the seed, its place and its cell type, and a cell type
/// loses those with the lowest tickets. So the choice depends neither on the reads' values nor on how they are stored.
/// </summary>
internal sealed class Mask
{
    public const int MostPerCellType = 10_000;
    public const int OneIn = 10;

    private readonly int seed;
    private readonly ulong[] firstKeptTickets;

    /// <param name="ranges">All of the source's sites.</param>
    public Mask(LineageTree tree, CountSource source, IReadOnlyList<SiteRange> ranges, int seed, int threads)
    {
        this.seed = seed;
        Lottery[] lotteries = [.. tree.Names.Select(_ => new Lottery())];
        var observedByRange = Work.Map(ranges, threads, EnterTickets);
        var hidden = Arrays.Of(tree.Count, HiddenCount);
        firstKeptTickets = Arrays.Of(tree.Count, node => lotteries[node].TicketAt(hidden[node]));
        Count = hidden.Sum();

        // Returns each node's number of observed states.
        int[] EnterTickets(SiteRange range)
        {
            var reads = source.Read(range);
            return [.. lotteries.Select((lottery, node) => lottery.Enter(Tickets(reads, range.Chromosome, node)))];
        }

        int HiddenCount(int node)
        {
            var observed = observedByRange.Sum(counts => (long)counts[node]);
            return (int)Math.Min(MostPerCellType, observed / OneIn);
        }
    }

    public int Count { get; }

    /// <summary>The sites among these reads at which the node's state is hidden.</summary>
    public int[] HiddenSites(ReadCounts reads, int chromosome, int node) =>
    [
        .. Tickets(reads, chromosome, node)
            .Where(cell => cell.Ticket < firstKeptTickets[node])
            .Select(cell => cell.Site),
    ];

    public CountSource Hide(CountSource source) =>
        source with { Read = range => Hide(source.Read(range), range.Chromosome) };

    /// <summary>A copy in which no replicate has any read at a hidden state, as if it had never been assayed.</summary>
    public ReadCounts Hide(ReadCounts reads, int chromosome)
    {
        var visible = reads with
        {
            Methylated = Array.ConvertAll(reads.Methylated, row => row[..]),
            Total = Array.ConvertAll(reads.Total, row => row[..]),
        };
        foreach (var replicates in reads.Samples.Index().GroupBy(sample => sample.Item.Node, sample => sample.Index))
        {
            foreach (var site in HiddenSites(reads, chromosome, replicates.Key))
            {
                foreach (var sample in replicates)
                {
                    visible.Methylated[sample][site] = 0;
                    visible.Total[sample][site] = 0;
                }
            }
        }

        return visible;
    }

    // The finaliser of SplitMix64. It is one to one, so no two sites of a cell type share a ticket.
    private static ulong Scramble(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    private IEnumerable<(int Site, ulong Ticket)> Tickets(ReadCounts reads, int chromosome, int node)
    {
        int[][] depths = [.. reads.Total.Where((_, sample) => reads.Samples[sample].Node == node)];
        var salt = Scramble((((ulong)seed << 32) | (uint)node) + 1) + ((ulong)chromosome << 32);
        for (var site = 0; site < reads.SiteCount; site++)
        {
            var anyDepth = 0;
            foreach (var depth in depths)
            {
                anyDepth |= depth[site];
            }

            if (anyDepth != 0)
            {
                yield return (site, Scramble(salt + (uint)reads.Starts[site]));
            }
        }
    }

    /// <summary>Keeps the lowest of one cell type's tickets, in whatever order they come.</summary>
    private sealed class Lottery
    {
        private readonly List<ulong> lowest = [];
        private ulong cutoff = ulong.MaxValue;

        /// <summary>Returns the number of tickets.</summary>
        public int Enter(IEnumerable<(int Site, ulong Ticket)> tickets)
        {
            var count = 0;
            lock (lowest)
            {
                foreach (var (_, ticket) in tickets)
                {
                    count++;
                    if (ticket < cutoff)
                    {
                        lowest.Add(ticket);
                    }
                }

                if (lowest.Count > 2 * MostPerCellType)
                {
                    cutoff = TicketAt(MostPerCellType);
                    lowest.RemoveRange(MostPerCellType + 1, lowest.Count - MostPerCellType - 1);
                }
            }

            return count;
        }

        public ulong TicketAt(int rank)
        {
            lowest.Sort();
            return lowest.ElementAtOrDefault(rank);
        }
    }
}
