using System.Collections;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace PhyloEpi.Tracks.Queries.Text;

/// <summary>
/// The contract's messages as JSON. It differs from protobuf's own mapping where that misleads plain JSON readers:
/// every field is written, no value is null rather than "NaN", and a 64-bit integer is a number.
/// </summary>
public static class MessageJson
{
    public static void Write(Utf8JsonWriter json, IMessage message)
    {
        if (message is Struct free)
        {
            json.WriteRawValue(JsonFormatter.Default.Format(free));
            return;
        }

        json.WriteStartObject();
        WriteFields(json, message);
        json.WriteEndObject();
    }

    internal static void WriteFields(Utf8JsonWriter json, IMessage message, int skip = 0)
    {
        var fields = message.Descriptor.Fields.InDeclarationOrder();
        for (var index = skip; index < fields.Count; index++)
        {
            json.WritePropertyName(fields[index].JsonName);
            WriteValue(json, fields[index].Accessor.GetValue(message));
        }
    }

    /// <summary>Any value that a field can have.</summary>
    public static void WriteValue(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case string text:
                json.WriteStringValue(text);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case int number:
                json.WriteNumberValue(number);
                break;
            case long number:
                json.WriteNumberValue(number);
                break;
            case float number when float.IsFinite(number):
                json.WriteNumberValue(number);
                break;
            case double number when double.IsFinite(number):
                json.WriteNumberValue(number);
                break;
            case IMessage message:
                Write(json, message);
                break;
            case IList items:
                json.WriteStartArray();
                for (var index = 0; index < items.Count; index++)
                {
                    WriteValue(json, items[index]);
                }

                json.WriteEndArray();
                break;
            default:
                json.WriteNullValue();
                break;
        }
    }
}
