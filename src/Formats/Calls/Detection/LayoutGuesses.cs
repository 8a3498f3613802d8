using PhyloEpi.Tracks.Formats.Calls.Reading;
using PhyloEpi.Tracks.Formats.Text;

namespace PhyloEpi.Tracks.Formats.Calls.Detection;

/// <summary>
/// Ways to name the columns of a file in no known format, under which its start passes every check. They are only ever
/// offered to the user, and never taken.
/// </summary>
internal sealed class LayoutGuesses(string path, TextHead head)
{
    private const int MostColumns = 20;
    private const int MostGuesses = 6;
    private const int EnoughRows = 20;

    private readonly Role[] places = new Role[head.ColumnCount];

    /// <summary>No two of them read the rows alike.</summary>
    public List<Candidate> All()
    {
        var guesses = new List<Candidate>();
        if (head.ColumnCount > MostColumns || !FindPlaces())
        {
            return guesses;
        }

        var evidence = new Evidence(path, head);
        foreach (var format in ValueRoles().Take(MostGuesses * MostColumns).Select(FormatWith).Where(evidence.HasShape))
        {
            if (evidence.Try(format, FormatChoice.None) is { Calls.Count: > 0 } guess
                && guesses.All(earlier => earlier.FirstDifference(guess) is not null))
            {
                guesses.Add(guess);
            }
        }

        return guesses.Count <= MostGuesses ? guesses : [];
    }

    private CallFormat FormatWith(Dictionary<int, Role> values)
    {
        var words = places.Select((place, column) => CallFormat.WordFor(values.GetValueOrDefault(column, place)));
        return CallFormat.Described(string.Join(' ', words.Skip(head.FirstColumn)).TrimEnd(' ', '_'));
    }

    private bool AllAre(Role role, int column) => head.Rows.All(row => Evidence.Fits(role, row[column]));

    /// <summary>Finds the columns that say where a row lies and what it is about; false without a position.</summary>
    private bool FindPlaces()
    {
        int[] columns = [.. Enumerable.Range(head.FirstColumn, head.ColumnCount - head.FirstColumn)];
        var start = columns.Skip(1).FirstOrDefault(column => AllAre(Role.Start, column), -1);
        if (start < 0)
        {
            return false;
        }

        places[start] = Role.Start;
        places[start > head.FirstColumn + 1 && AllAre(Role.Strand, start - 1) ? start - 2 : start - 1] = Role.Chrom;
        if (AllAre(Role.End, start + 1) && head.Rows.All(row => row.Number(start + 1) >= row.Number(start)))
        {
            places[start + 1] = Role.End;
        }

        foreach (var role in new[] { Role.Strand, Role.Modification, Role.Context })
        {
            var column = columns.FirstOrDefault(column => places[column] == Role.Any && HoldsWords(role, column), -1);
            if (column >= 0)
            {
                places[column] = role;
            }
        }

        return true;
    }

    private bool HoldsWords(Role role, int column) => AllAre(role, column) && !AllAre(Role.Number, column)
        && (role != Role.Strand || head.Rows.Any(row => row[column] is "+" or "-" or "F" or "R"));

    private IEnumerable<Dictionary<int, Role>> ValueRoles()
    {
        int[] numbers = [.. Enumerable.Range(head.FirstColumn, head.ColumnCount - head.FirstColumn)
            .Where(column => places[column] == Role.Any && AllAre(Role.Number, column))
            .Where(column => head.Rows.Any(row => !double.IsNaN(row.Number(column))))];
        return numbers switch
        {
            [var only] => [new() { [only] = LevelRole(only) }],
            [var first, var second] => Pairs(first, second),
            _ => Triples(numbers),
        };
    }

    private Role LevelRole(int column) => Evidence.RoleOfLevels(head, column);

    private IEnumerable<Dictionary<int, Role>> Pairs(int first, int second)
    {
        yield return new() { [first] = Role.Methylated, [second] = Role.Total };
        yield return new() { [first] = Role.Total, [second] = Role.Methylated };
        if (!IsPartOf(first, second) && !IsPartOf(second, first))
        {
            yield return new() { [first] = Role.Methylated, [second] = Role.Unmethylated };
            yield return new() { [first] = Role.Unmethylated, [second] = Role.Methylated };
        }

        yield return new() { [first] = LevelRole(first), [second] = Role.Total };
        yield return new() { [first] = Role.Total, [second] = LevelRole(second) };
    }

    /// <summary>Whether one count often comes near the other and never passes it, which M and U would not do.</summary>
    private bool IsPartOf(int part, int whole)
    {
        const double Near = 0.75;
        const double Often = 0.1;
        TextRow[] rows = [.. head.Rows.Where(row => row.Number(part) + row.Number(whole) > 0)];
        return rows.Length >= EnoughRows
            && rows.All(row => row.Number(part) <= row.Number(whole))
            && rows.Count(row => row.Number(part) >= Near * row.Number(whole)) >= Often * rows.Length;
    }

    /// <summary>Among many numbers, only a level that follows from two counts shows which is which.</summary>
    private IEnumerable<Dictionary<int, Role>> Triples(int[] numbers) =>
        from level in numbers
        from methylated in numbers.Except([level])
        from other in numbers.Except([level, methylated])
        from role in new[] { Role.Unmethylated, Role.Total }
        where FollowsFrom(level, methylated, other, role)
        select new Dictionary<int, Role> { [level] = LevelRole(level), [methylated] = Role.Methylated, [other] = role };

    private bool FollowsFrom(int level, int methylated, int other, Role role)
    {
        double Share(TextRow row) =>
            row.Number(methylated) / (row.Number(other) + (role == Role.Total ? 0 : row.Number(methylated)));

        // Near 0, any level agrees with any counts.
        const double LowestTelling = 0.05;
        var telling = head.Rows.Where(row => Share(row) > LowestTelling).Take(EnoughRows);
        return telling.Any() && telling.All(row => LevelCheck.IsNearInEitherUnit(row.Number(level), Share(row)));
    }
}
