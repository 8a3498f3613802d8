using System.Runtime.CompilerServices;
using System.Text;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls.Reading;

/// <summary>Leaves out the rows that are not about 5mC at a CpG, by the columns that say what a row is.</summary>
internal sealed class RowFilter(CallLayout layout)
{
    // Miscalls are looked for in the first rows, and then in one of so many.
    private const int FirstRowsLookedAt = 512;
    private const int RowsPerLook = 64;

    /// <summary>With --cpg, about one row in a hundred looks like a miscall, where the sample has a variant.</summary>
    private const double ShareOfManyMiscalls = 0.15;
    private const int FewestOfManyMiscalls = 10;

    private readonly int modification = layout.Column(Role.Modification);
    private readonly int haplotype = layout.Column(Role.Haplotype);
    private readonly int genotype = layout.Column(Role.Genotype);
    private readonly int context = layout.Column(Role.Context);
    private readonly int strand = layout.Column(Role.Strand);
    private readonly int valid = layout.Column(Role.Total);
    private readonly int mismatched = layout.Column(Role.Mismatched);
    private readonly int uncalled = layout.Column(Role.Uncalled);
    private readonly CpgContext? convention = layout.HasContext ? CpgContext.Of(layout) : null;
    private long rowsPassed;
    private long rowsLookedAt;
    private long miscalls;

    public bool IsNeeded => modification >= 0 || haplotype >= 0 || genotype >= 0 || context >= 0;

    /// <inheritdoc cref="CallTally.OtherModification"/>
    public string? OtherModification { get; private set; }

    public bool HasManyMiscalls => miscalls >= Math.Max(FewestOfManyMiscalls, ShareOfManyMiscalls * rowsLookedAt);

    /// <summary>Null for a row to keep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DropReason? Judge(RowReader rows)
    {
        if (modification >= 0 && Modifications.Judge(rows[modification]) is { } reason)
        {
            if (reason == DropReason.OtherModification)
            {
                OtherModification ??= Modifications.InWords(rows.Text(modification));
            }

            return reason;
        }

        if (haplotype >= 0 && !Ascii.EqualsIgnoreCase(rows[haplotype], "Total"u8))
        {
            return DropReason.Haplotype;
        }

        if (genotype >= 0 && !IsWithoutVariant(rows[genotype]))
        {
            return DropReason.Mutated;
        }

        if (uncalled >= 0 && IsMiscallToDrop(rows))
        {
            return DropReason.Miscall;
        }

        return convention is null ? null : JudgeContext(rows, convention);
    }

    /// <summary>In TAPS the reads of a T allele look methylated, so rastair's counts are wrong at a variant.</summary>
    private static bool IsWithoutVariant(ReadOnlySpan<byte> alleles) =>
        Ascii.EqualsIgnoreCase(alleles, "C/C"u8) || Ascii.EqualsIgnoreCase(alleles, "G/G"u8) || alleles is [(byte)'.'];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DropReason? JudgeContext(RowReader rows, CpgContext bases)
    {
        var text = rows[context];
        if (text is [var first, ..] && char.IsAsciiDigit((char)first))
        {
            throw rows.Expected(context, "a context such as CG or CHH");
        }

        return bases.Judge(text, isMinus: bases.IsOfPlusStrand && strand >= 0 && rows[strand] is [(byte)'-']);
    }

    /// <summary>
    /// An error in one read makes a CpG that the other reads lack, and modkit without --cpg writes its row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMiscallToDrop(RowReader rows)
    {
        rowsPassed++;
        if (!layout.DropsMiscalls && rowsPassed > FirstRowsLookedAt && rowsPassed % RowsPerLook != 0)
        {
            return false;
        }

        var readsWithCpg = rows.Integer(valid);
        var readsWithout = (long)rows.Integer(mismatched) + rows.Integer(uncalled);
        var isMiscall = readsWithCpg > 0 && readsWithout >= 2L * readsWithCpg;
        rowsLookedAt++;
        miscalls += isMiscall ? 1 : 0;
        return isMiscall && layout.DropsMiscalls;
    }
}
