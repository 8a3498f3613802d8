using System.Buffers;
using System.Text;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Queries.Requests;
using PhyloEpi.Tracks.TrackServer.Calls;

namespace PhyloEpi.Tracks.TrackServer.Api;

/// <summary>
/// Looks over a large body before it is parsed. Two bytes of it can make an object of forty, so its size alone does not
/// bound the memory that it takes.
/// </summary>
internal static class BodyLimits
{
    // An interval is four: itself, its chrom, its start and its end.
    private const int MaxValues = 5 * Limits.Intervals;
    private const int MaxTextBytes = 64 << 10;

    /// <exception cref="JsonException">It is not JSON.</exception>
    public static void CheckJson(ReadOnlySequence<byte> body)
    {
        var start = new SequenceReader<byte>(body);
        start.IsNext(Encoding.UTF8.Preamble, advancePast: true);
        var json = new Utf8JsonReader(start.UnreadSequence);
        var values = 0;
        while (json.Read())
        {
            if (json.TokenType is not (JsonTokenType.PropertyName or JsonTokenType.EndObject or JsonTokenType.EndArray))
            {
                values++;
            }

            Check(values, json.HasValueSequence ? json.ValueSequence.Length : json.ValueSpan.Length);
        }
    }

    public static void CheckLines(ReadOnlySequence<byte> body)
    {
        var text = new SequenceReader<byte>(body);
        while (text.TryReadToAny(out ReadOnlySequence<byte> line, "\r\n"u8))
        {
            Check(values: 0, line.Length);
        }

        Check(values: 0, text.Remaining);
    }

    /// <exception cref="InvalidProtocolBufferException">It is not protobuf.</exception>
    public static void CheckProtobuf(Stream message, MessageDescriptor type)
    {
        using var fields = CodedInputStream.CreateWithLimits(message, RequestBodies.MaxBytes, recursionLimit: 1);
        CountValues(fields, type);
    }

    private static int CountValues(CodedInputStream fields, MessageDescriptor type)
    {
        var values = 0;
        for (var tag = fields.ReadTag(); tag != 0; tag = fields.ReadTag())
        {
            values += 1 + CountValuesInside(fields, tag, type.FindFieldByNumber(WireFormat.GetTagFieldNumber(tag)));
            Check(values, textBytes: 0);
        }

        return values;
    }

    private static int CountValuesInside(CodedInputStream fields, uint tag, FieldDescriptor? field)
    {
        switch (WireFormat.GetTagWireType(tag))
        {
            case WireFormat.WireType.StartGroup:
                throw Refusal.Malformed("The message has a group, which no request of the contract has.");
            case WireFormat.WireType.LengthDelimited:
                var bytes = fields.ReadBytes();
                Check(values: 0, bytes.Length);
                return field?.FieldType == FieldType.Message
                    ? CountValues(bytes.CreateCodedInput(), field.MessageType)
                    : 0;
            default:
                fields.SkipLastField();
                return 0;
        }
    }

    private static void Check(int values, long textBytes)
    {
        if (values > MaxValues)
        {
            throw TooMuch($"more than {MaxValues} values");
        }

        if (textBytes > MaxTextBytes)
        {
            throw TooMuch($"a line or text of more than {MaxTextBytes} bytes");
        }
    }

    private static DatasetException TooMuch(string what) =>
        Refusal.Malformed($"The body has {what}. Give at most {Limits.Intervals} intervals at once.");
}
