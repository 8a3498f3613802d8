using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using PhyloEpi.Tracks.Precompute;

namespace PhyloEpi.Tracks.Cli.Commands;

/// <summary>The kinds of option that the commands are made of.</summary>
internal static class Options
{
    public static Option<string> Required(string name, string value, string description) =>
        NotEmpty(new Option<string>(name) { HelpName = value, Description = description, Required = true });

    public static Option<string?> File(string name, string description) =>
        NotEmpty(new Option<string?>(name) { HelpName = "FILE", Description = description });

    /// <summary>One that may be given several times.</summary>
    public static Option<string[]> Files(string name, string description) =>
        NotEmpty(new Option<string[]>(name) { HelpName = "FILE", Description = $"{description} May be repeated." });

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<T> Number<T>(string name, string description, T usual, T least, T most)
        where T : struct, INumber<T>
    {
        var option = Number(name, description, least, most);
        option.DefaultValueFactory = _ => usual;
        return option;
    }

    /// <summary>A number with no default. Whole numbers may have thousands separators.</summary>
    public static Option<T> Number<T>(string name, string description, T least, T most)
        where T : struct, INumber<T>
    {
        var isReal = typeof(T) == typeof(double);
        var style = isReal ? NumberStyles.Float : NumberStyles.Integer | NumberStyles.AllowThousands;
        var kind = isReal ? "number" : "whole number";
        return new Option<T>(name) { HelpName = isReal ? "X" : "N", Description = description, CustomParser = Parse };

        T Parse(ArgumentResult result)
        {
            var text = result.Tokens[^1].Value;
            var isNumber = T.TryParse(text, style, CultureInfo.InvariantCulture, out var value);
            var isInRange = value >= least && value <= most;
            if (!isNumber || !isInRange)
            {
                result.AddError($"{name} takes a {kind} from {least} to {most}, not '{text}'.");
            }

            return value;
        }
    }

    /// <summary>One of some choices, by its name in any letter case.</summary>
    public static Option<T> Choice<T>(string name, string description, IReadOnlyList<T> choices, Func<T, string> nameOf)
    {
        var byName = choices.ToDictionary(nameOf, StringComparer.OrdinalIgnoreCase);
        var names = string.Join('|', byName.Keys);
        return new Option<T>(name) { HelpName = names, Description = description, CustomParser = Parse };

        T? Parse(ArgumentResult result)
        {
            var text = result.Tokens[^1].Value;
            if (!byName.TryGetValue(text, out var choice))
            {
                result.AddError($"{name} takes one of {string.Join(", ", byName.Keys)}, not '{text}'.");
            }

            return choice;
        }
    }

    public static Option<int> Threads() => Number(
        "--threads", "Threads to use. More need more memory; no result depends on it.",
        BuildOptions.DefaultThreads, least: 1, most: 1024);

    public static Argument<string> DatasetFolder() => new("DIR") { Description = "A folder that `build` wrote." };

    /// <summary>The value of an option that has no default, or null if it was not given.</summary>
    public static T? Given<T>(this ParseResult parsed, Option<T> option)
        where T : struct => parsed.GetResult(option) is { Implicit: false } ? parsed.GetValue(option) : null;

    public static Command With(this Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            command.Add(option);
        }

        return command;
    }

    private static Option<T> NotEmpty<T>(Option<T> option)
    {
        option.Validators.Add(RefuseEmpty);
        return option;
    }

    private static void RefuseEmpty(OptionResult result)
    {
        if (result.Tokens.Any(token => token.Value.Length == 0))
        {
            result.AddError($"{result.Option.Name} is empty. Give it a value.");
        }
    }
}
