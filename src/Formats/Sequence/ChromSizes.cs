using PhyloEpi.Tracks.Formats.Text;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Formats.Sequence;

/// <summary>Reads names and lengths from a chrom.sizes file or a FASTA index.</summary>
public static class ChromSizes
{
    public static Genome Read(string path, string genomeName)
    {
        var head = TextHead.Read(path);
        using var rows = head.OpenRows(path);
        var allowance = new MemoryAllowance(path, "sequence names");
        List<(string Name, int Length)> sizes = [];
        while (rows.Read())
        {
            if (head.IsNotData(rows))
            {
                continue;
            }

            var length = Numbers.Integer(rows[1]);
            if (length <= 0)
            {
                throw rows.Expected(1, $"a length from 1 to {int.MaxValue:N0}");
            }

            var name = rows.Text(0);
            allowance.Keep(name);
            sizes.Add((name, length));
        }

        return ToGenome(path, genomeName, sizes);
    }

    internal static Genome ToGenome(string path, string genomeName, IReadOnlyList<(string Name, int Length)> sizes)
    {
        var names = new HashSet<string>();
        foreach (var (name, _) in sizes)
        {
            if (name == "" || name.Any(letter => letter is <= ' ' or > '~'))
            {
                throw InputException.In(
                    path, $"{Wording.Quote(name)} cannot name a sequence. Browsers need plain ASCII without spaces.");
            }

            if (!names.Add(name))
            {
                throw InputException.In(path, $"two sequences are named {Wording.Quote(name)}.");
            }
        }

        return sizes.Count > 0
            ? new Genome(genomeName, sizes)
            : throw InputException.In(path, "no sequence with a length was found.");
    }
}
