using System.Text.RegularExpressions;
using Google.Protobuf.Reflection;
using PhyloEpi.Tracks.V1;

namespace PhyloEpi.Tracks.TrackServer.Api;

/// <summary>The contract as it was written. Its comments are missing from the compiled descriptors.</summary>
internal static partial class ProtoSource
{
    public static string Text { get; } = Read();

    /// <summary>The comment above a service, call, message or field; empty if there is none.</summary>
    public static string CommentOn(IDescriptor described)
    {
        var start = described is FieldDescriptor field ? Find($"message {field.ContainingType.Name} {{", 0) : 0;
        var declaration = described switch
        {
            FieldDescriptor => $" {described.Name} = ",
            MethodDescriptor => $"rpc {described.Name}(",
            _ => $" {described.Name} {{",
        };
        var above = Text[..Find(declaration, start)].Split('\n')[..^1];
        var comment = Enumerable.Reverse(above).TakeWhile(line => CommentMark().IsMatch(line)).Reverse();
        return string.Join(' ', comment.Select(line => CommentMark().Replace(line, "")));
    }

    private static int Find(string part, int start) => Text.IndexOf(part, start, StringComparison.Ordinal);

    private static string Read()
    {
        using var reader = new StreamReader(typeof(TrackService).Assembly.GetManifestResourceStream("tracks.proto")!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex("^ *// ?")]
    private static partial Regex CommentMark();
}
