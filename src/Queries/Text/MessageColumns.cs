using System.Collections;
using Google.Protobuf;

namespace PhyloEpi.Tracks.Queries.Text;

/// <summary>
/// A message's fields as columns, under their names and in their order in the contract. Scripts rely on both, so a new
/// field goes last.
/// </summary>
internal static class MessageColumns
{
    public static TextColumn<TRow>[] Of<TRow>()
        where TRow : IMessage, new() =>
    [
        .. from field in new TRow().Descriptor.Fields.InDeclarationOrder()
           let accessor = field.Accessor
           select new TextColumn<TRow>(field.Name, (line, row) => Write(line, accessor.GetValue(row))),
    ];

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
