using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsCheck;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Tests.Text;

public sealed class RowReaderTests : IDisposable
{
    private static readonly string Lines =
        string.Concat(Enumerable.Range(0, 20_000).Select(number => $"chr1\t{number}\n"));

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("\n", "utf-8", false)]
    [InlineData("\r\n", "utf-8", true)]
    [InlineData("\r", "utf-8", false)]
    [InlineData("\r\n", "utf-16", true)]
    [InlineData("\r\n", "utf-16", false)]
    [InlineData("\n", "utf-16BE", true)]
    [InlineData("\n", "utf-32", true)]
    public void RowsOfAnyLengthEqualThoseOfAPlainSplit(string lineEnd, string encodingName, bool withMark)
    {
        var random = new Random(1);
        string Cell() => new(random.GetItems("ab1µ".AsSpan(), random.Next(random.Next(2) == 0 ? 4 : 90)));
        string[] Row(int row) => [.. Enumerable.Range(0, row == 900 ? 9000 : random.Next(1, 6)).Select(_ => Cell())];
        string[][] rows = [["first"], .. Enumerable.Range(0, 3000).Select(Row), ["last"]];
        var encoding = Encoding.GetEncoding(encodingName);
        var text = string.Join(lineEnd, rows.Select(row => string.Join('\t', row)));

        Assert.Equal(rows, Read([.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]));
    }

    [Theory]
    [InlineData(',', "\"a,b\", c ,\"say \"\"x\"\"\",5\" disk,", "a,b|c|say \"x\"|5\" disk|")]
    [InlineData(' ', "  a \t b  \"c d\"", "a|b|c d")]
    public void QuotesAndPaddingAreNotPartOfACell(char separator, string line, string cells) =>
        Assert.Equal(cells.Split('|'), Assert.Single(Read(Encoding.UTF8.GetBytes(line), separator)));

    [Fact]
    public void DigitsReadAtOnceEqualTheLibrarysParser() =>
        Gen.String[Gen.Char["0123456789012345678901234567890123456789/:a"], 0, 11].Sample(
        text =>
        {
            int Expected(int longest) => text.Length <= longest && int.TryParse(text, out var value) ? value : -1;
            return Digits.UpToEight(LastBytes(text), text.Length) == Expected(8)
                && Digits.UpToFour((uint)(LastBytes(text) >> 32), text.Length) == Expected(4);
        },
        seed: "0000000000001", iter: 5000, threads: 1);

    [Fact]
    public void DecimalsReadAtOnceEqualTheLibrarysParser() =>
        Gen.String[Gen.Char["012345678901234567890123456789....,-/:e N"], 0, 10].Sample(
        text =>
        {
            var isPlain = double.TryParse(
                text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var expected);
            var value = Digits.Decimal(LastBytes(text), text.Length);
            return isPlain && text.Length <= 8 ? value == expected : value < 0;
        },
        seed: "0000000000001", iter: 20_000, threads: 1);

    [Fact]
    public void GzipMembersAreJoined() =>
        Assert.Equal(40_000, Read([.. Gzip(Lines), .. Gzip(""), .. Gzip(Lines)]).Count);

    [Fact]
    public void GzipCutAnywhereButBetweenMembersIsAnError()
    {
        byte[] first = Gzip("chr1\t1\nchr1\t2\n"), both = [.. first, .. Gzip(Lines[..300])];
        foreach (var length in Enumerable.Range(2, both.Length - 2).Where(length => length != first.Length))
        {
            Assert.Contains("truncated or damaged", Assert.Throws<InputException>(() => Read(both[..length])).Message);
        }
    }

    [Fact]
    public void AMemberWithADamagedHeaderIsNotTakenForTheEnd() =>
        Assert.Throws<InputException>(() => Read([.. Gzip(Lines), 0, .. Gzip("chr2\t1\n")[1..]]));

    [Fact]
    public void BgzipCutBetweenBlocksIsAnError()
    {
        Command.Run("bgzip", folder.Write("rows", Lines)).Succeeded();
        var whole = File.ReadAllBytes(folder["rows.gz"]);

        Assert.Equal(20_000, Read(whole).Count);
        Assert.Throws<InputException>(() => Read(whole[..(BitConverter.ToUInt16(whole, 16) + 1)]));
    }

    [Fact]
    public void AnEndlessLineIsRefused() => Assert.Contains(
        "line 2: the line is longer than the limit of 4 MiB",
        Assert.Throws<InputException>(() => Read(Gzip("a\n" + new string('x', 5 << 20)))).Message);

    private static ulong LastBytes(string field) =>
        BitConverter.ToUInt64(Encoding.ASCII.GetBytes($"98765.3,{field}").AsSpan()[^8..]);

    private static byte[] Gzip(string text)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    private List<string[]> Read(byte[] content, char separator = '\t')
    {
        File.WriteAllBytes(folder["file"], content);
        using var reader = new RowReader(folder["file"], separator);
        var rows = new List<string[]>();
        while (reader.Read())
        {
            rows.Add(reader.Cells());
        }

        return rows;
    }
}
