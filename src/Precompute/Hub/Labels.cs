using System.Text;
using PhyloEpi.Tracks.Precompute.Tracks;

namespace PhyloEpi.Tracks.Precompute.Hub;

/// <summary>Users' names as a hub allows them: in ASCII, short, and still told apart.</summary>
internal static class Labels
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûüýÿÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ⁺⁻−–";
    private const string Plain = "aaaaaaceeeeiiiinoooooouuuuyyAAAAAACEEEEIIIINOOOOOOUUUUY+---";

    // In the order of their code points, with the final form of sigma.
    private static readonly string[] Greek =
    [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
        "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
    ];

    public static string Ascii(string name) =>
        string.Concat(BedText.Inert(name).EnumerateRunes().Select(Spelt)).Trim();

    public static string Short(string name, int maxLength) => Cut(Ascii(name), maxLength);

    /// <summary>Names that would be cut to one label lose their middles instead, or else are numbered.</summary>
    public static string[] Distinct(IEnumerable<string> names, int maxLength)
    {
        string[] whole = [.. names.Select(Ascii)];
        var uses = whole.CountBy(name => Cut(name, maxLength)).ToDictionary();
        var labels = Array.ConvertAll(whole, name =>
            uses[Cut(name, maxLength)] == 1 ? Cut(name, maxLength) : WithoutMiddle(name, maxLength));
        HashSet<string> taken = [];
        for (var index = 0; index < labels.Length; index++)
        {
            for (var number = 2; !taken.Add(labels[index]); number++)
            {
                labels[index] = $"{Cut(whole[index], maxLength - $"#{number}".Length)}#{number}";
            }
        }

        return labels;
    }

    private static string Cut(string name, int maxLength) => name[..Math.Min(name.Length, maxLength)].TrimEnd();

    private static string WithoutMiddle(string name, int maxLength) =>
        name.Length <= maxLength ? name : $"{name[..((maxLength - 1) / 2)]}~{name[^(maxLength / 2)..]}";

    private static string Spelt(Rune letter) => letter.Value switch
    {
        _ when letter.IsAscii => letter.ToString(),
        >= 'α' and <= 'ω' => Greek[letter.Value - 'α'],
        >= 'Α' and <= 'Ω' when Greek[letter.Value - 'Α'] is var word => char.ToUpperInvariant(word[0]) + word[1..],
        'µ' => "mu",
        _ => Accented.IndexOf(letter.ToString(), StringComparison.Ordinal) is >= 0 and var at ? $"{Plain[at]}" : "?",
    };
}
