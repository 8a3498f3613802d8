using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace PhyloEpi.Tracks.Formats.Calls.Reading;

/// <summary>How a file writes the bases around a row's cytosine, and so which rows are CpGs.</summary>
/// <param name="BasesBefore">0 in CG and CHH; 1 in NOMe-seq's HCG and ACGT; 2 in the five bases of old BSMAP.</param>
/// <param name="IsOfPlusStrand">Whether the bases are those of the plus strand even in a row of the minus one.</param>
internal sealed record CpgContext(int BasesBefore, bool IsOfPlusStrand = false)
{
    private const double ShareOfRowsNeeded = 0.9;
    private const int LongestName = 11;
    private const int LowerCase = 0x20;

    private static readonly SearchValues<char> Letters = SearchValues.Create("ACGTNHDWYRSKMBVXPacgtnhdwyrskmbvxp");
    private static readonly CpgContext[] Conventions = [new(0), new(2, IsOfPlusStrand: true), new(1), new(2)];

    public static bool IsName(string cell) => cell.Length is >= 2 and <= LongestName
        && !cell.AsSpan().ContainsAnyExcept(Letters)
        && cell.AsSpan().ContainsAny("CGcg");

    /// <summary>The first convention that puts a cytosine where nearly every row of the file's start has one.</summary>
    public static CpgContext Of(CallLayout layout)
    {
        var rows = layout.Head!.Rows;
        var context = layout.Column(Role.Context);
        var strand = layout.Column(Role.Strand);
        bool Fits(CpgContext convention) =>
            rows.Count(row => convention.HasCytosine(row[context], row[strand] == "-"))
                >= ShareOfRowsNeeded * rows.Count;

        return Conventions.FirstOrDefault(Fits, Conventions[0]);
    }

    /// <summary>Null for a CpG.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DropReason? Judge(ReadOnlySpan<byte> context, bool isMinus)
    {
        // On the plus strand, the CpG of a minus row begins one base earlier.
        var start = IsOfPlusStrand && isMinus ? BasesBefore - 1 : BasesBefore;
        if (context.Length < start + 2 || !Is(context[start], 'c'))
        {
            return IsNomeCpg(context) ? null : DropReason.NotCpgContext;
        }

        if (Is(context[start + 1], 'g'))
        {
            // NOMe-seq's enzyme methylates every open C after a G, so GCG says nothing about the cell's own marks.
            return BasesBefore == 1 && Is(context[0], 'g') ? DropReason.AfterG : null;
        }

        if (context.Length >= "CpG".Length && Is(context[1], 'p') && Is(context[2], 'g'))
        {
            // dnmtools writes CpGx where the reads show a mutation.
            return context.Length == "CpG".Length ? null : DropReason.Mutated;
        }

        return DropReason.NotCpgContext;
    }

    private static bool Is(byte letter, char lowerCase) => (letter | LowerCase) == lowerCase;

    private static bool IsNomeCpg(ReadOnlySpan<byte> context) =>
        Ascii.EqualsIgnoreCase(context, "HCG"u8) || Ascii.EqualsIgnoreCase(context, "WCG"u8);

    private bool HasCytosine(string context, bool isMinus) => context.Length > BasesBefore
        && char.ToUpperInvariant(context[BasesBefore]) == (IsOfPlusStrand && isMinus ? 'G' : 'C');
}
