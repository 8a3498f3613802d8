namespace PhyloEpi.Tracks.Formats;

/// <summary>Commands that are printed as hints, and must work when they are pasted into a shell.</summary>
public static class Shell
{
    private const string PlainPunctuation = "-_./:,+@";

    /// <summary>The words as one line, each quoted if it needs it.</summary>
    public static string Command(params IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    /// <summary>A path that a command cannot take for an option.</summary>
    public static string Path(string path) => path.StartsWith('-') ? $"./{path}" : path;

    public static string Quote(string word)
    {
        if (word.Length > 0 && word.All(IsPlain))
        {
            return word;
        }

        // Nothing is special between single quotes, so a quote itself is put outside them.
        return OperatingSystem.IsWindows() ? $"\"{word}\"" : $"'{word.Replace("'", @"'\''")}'";
    }

    private static bool IsPlain(char letter) => char.IsAsciiLetterOrDigit(letter) || PlainPunctuation.Contains(letter);
}
