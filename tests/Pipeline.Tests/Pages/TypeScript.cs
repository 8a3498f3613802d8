namespace PhyloEpi.Tracks.Pipeline.Tests.Pages;

/// <summary>The little TypeScript syntax that the pages' types need.</summary>
internal static class TypeScript
{
    public static string Interface(string name, IEnumerable<(string Name, string Type)> fields)
    {
        var lines = fields.Select(field => $"  {field.Name}: {field.Type};\n");
        return $"export interface {name} {{\n{string.Concat(lines)}}}\n";
    }

    public static string Words(string name, IEnumerable<string> words) =>
        $"export type {name} ={string.Concat(words.Select(word => $"\n  | \"{word}\""))};\n";

    public static string OrNull(string type) => $"{type} | null";

    public static string ListOf(string type) => type.Contains('|') ? $"({type})[]" : $"{type}[]";
}
