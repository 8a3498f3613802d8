using Google.Protobuf.Reflection;

namespace PhyloEpi.Tracks.Pipeline.Tests.Pages;

/// <summary>
/// A service's answers as TypeScript. Our JSON is not protobuf's own: every field is present, a 64-bit integer is a
/// number, and NaN and an unset message are null.
/// </summary>
internal static class ProtoTypes
{
    public static IEnumerable<string> Declare(ServiceDescriptor service)
    {
        HashSet<MessageDescriptor> answers = [];
        foreach (var method in service.Methods)
        {
            Collect(method.OutputType);
        }

        return service.File.MessageTypes.Where(answers.Contains).Select(Declaration);

        void Collect(MessageDescriptor message)
        {
            if (answers.Add(message))
            {
                var fields = message.Fields.InDeclarationOrder().Where(field => field.FieldType == FieldType.Message);
                fields.ToList().ForEach(field => Collect(field.MessageType));
            }
        }
    }

    private static string Declaration(MessageDescriptor message) => TypeScript.Interface(
        message.Name, message.Fields.InDeclarationOrder().Select(field => (field.JsonName, TypeOf(field))));

    private static string TypeOf(FieldDescriptor field)
    {
        var value = ValueType(field);
        var mayBeNaN = field.FieldType is FieldType.Float or FieldType.Double;
        var mayBeUnset = field.FieldType == FieldType.Message && !field.IsRepeated;
        var item = mayBeNaN || mayBeUnset ? TypeScript.OrNull(value) : value;
        return field.IsRepeated ? TypeScript.ListOf(item) : item;
    }

    private static string ValueType(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.String => "string",
        FieldType.Bool => "boolean",
        FieldType.Int32 or FieldType.Int64 or FieldType.Float or FieldType.Double => "number",
        FieldType.Message when IsWrapper(field.MessageType) => ValueType(field.MessageType.FindFieldByName("value")),
        FieldType.Message when !field.IsMap && field.MessageType.File == field.File => field.MessageType.Name,
        _ => throw new NotSupportedException($"Say here how the type of {field.FullName} is written as JSON."),
    };

    private static bool IsWrapper(MessageDescriptor message) => message.File.Name == "google/protobuf/wrappers.proto";
}
