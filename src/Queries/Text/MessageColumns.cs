using System.Collections;
using System.Reflection;
using System.Text.Json;
using Google.Protobuf;

namespace PhyloEpi.Tracks.Queries.Text;

/// <summary>
/// A message's fields as columns, under their names and in the order of their numbers. Scripts rely on both.
/// </summary>
internal static class MessageColumns
{
    private const string NumberSuffix = "FieldNumber";

    // From the generated class, since building protobuf's descriptors would add a quarter to a small `query`.
    public static TextColumn<TRow>[] Of<TRow>()
        where TRow : IMessage =>
    [
        .. from number in typeof(TRow).GetFields()
           where number.Name.EndsWith(NumberSuffix, StringComparison.Ordinal)
           orderby (int)number.GetRawConstantValue()!
           select ColumnOf<TRow>(typeof(TRow).GetProperty(number.Name[..^NumberSuffix.Length])!),
    ];

    private static TextColumn<TRow> ColumnOf<TRow>(PropertyInfo field) => new(
        JsonNamingPolicy.SnakeCaseLower.ConvertName(field.Name), (line, row) => Write(line, field.GetValue(row)));

    private static void Write(LineWriter line, object? value)
    {
        switch (value)
        {
            case null:
                line.Text("");
                break;
            case string text:
                line.Text(text);
                break;
            case int number:
                line.Integer(number);
                break;
            case long number:
                line.Integer(number);
                break;
            case float number:
                line.Number(number);
                break;
            case double number:
                line.Number(number);
                break;
            case bool flag:
                line.Flag(flag);
                break;
            case IEnumerable items:
                line.Text(string.Join(',', items.Cast<string>()));
                break;
            default:
                throw new NotSupportedException($"A {value.GetType().Name} is no column.");
        }
    }
}
