using System.Net;
using System.Text.Json;
using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Cli.Export;

/// <summary>The call files that the sheet names with their folders, which may tell of patients or projects.</summary>
internal sealed class LocalPaths(Manifest manifest)
{
    // As plain text, in a page, and in the report's JSON.
    private static readonly Func<string, string>[] Spellings =
        [text => text, WebUtility.HtmlEncode, text => JsonEncodedText.Encode(text).Value];

    // The longest first, since one may end in another.
    private readonly string[] paths =
    [
        .. manifest.Rows.Select(account => account.File)
            .Concat(manifest.Checks?.Sources.Select(source => source.File) ?? [])
            .Where(path => NameOf(path) != path).Distinct().OrderByDescending(path => path.Length),
    ];

    /// <summary>The text with each such file under its name alone.</summary>
    public string Without(string text)
    {
        foreach (var path in paths)
        {
            text = Spellings.Aggregate(text, (soFar, spell) => soFar.Replace(spell(path), spell(NameOf(path))));
        }

        return text;
    }

    private static string NameOf(string path) => path[(path.LastIndexOfAny(['/', '\\']) + 1)..];
}
