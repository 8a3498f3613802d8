namespace PhyloEpi.Tracks.TestSupport;

/// <summary>
/// Damages files in seeded ways, to show that a parser ends only in a result or in a message for the user.
/// </summary>
internal static class Mutations
{
    private static readonly byte[][] Insertions =
    [
        .. "\t \n \r , ; : ( ) [ ' \" # > - . / 0 NA 1e99 2147483647 99999999999".Split(' ')
        .Select(System.Text.Encoding.UTF8.GetBytes),
        [0x20], [0], [0xFF], [0xFF, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0, 0, 0, 0],
    ];

    public static void Survive(IEnumerable<byte[]> originals, string path, int rounds, Action<string> read)
    {
        var random = new Random(1);
        var refusals = 0;
        foreach (var original in originals)
        {
            for (var round = 0; round < rounds; round++)
            {
                var mutant = original;
                for (var mutations = random.Next(1, 4); mutations > 0; mutations--)
                {
                    mutant = Mutate(mutant, random);
                }

                File.WriteAllBytes(path, mutant);
                var failure = Record.Exception(() => read(path));
                if (failure is not null && failure.GetType().Name != "InputException")
                {
                    Assert.Fail(
                        $"Round {round}: {failure}\nThe file began "
                            + $"{Convert.ToHexString(mutant, 0, Math.Min(mutant.Length, 400))}");
                }

                refusals += failure is null ? 0 : 1;
            }
        }

        Assert.NotEqual(0, refusals);
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        // Half of the damage goes to the start, where headers are.
        var at = random.Next((random.Next(2) == 0 ? Math.Min(bytes.Length, 300) : bytes.Length) + 1);
        var insertion = Insertions[random.Next(Insertions.Length)];
        return random.Next(8) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes.Skip(at + random.Next(1, 9))],
            2 => [.. bytes[..at], .. insertion, .. bytes[at..]],
            3 => [.. bytes[..at], .. bytes[Math.Max(0, at - random.Next(40))..]],
            4 or 5 => [.. bytes[..at], (byte)random.Next(256), .. bytes.Skip(at + 1)],
            _ => [.. bytes[..at], .. insertion, .. bytes.Skip(at + insertion.Length)],
        };
    }
}
