using System.CommandLine;
using System.Net.Mail;
using PhyloEpi.Tracks.Cli.Export;
using PhyloEpi.Tracks.Cli.Output;
using PhyloEpi.Tracks.Datasets;
using PhyloEpi.Tracks.Datasets.Storage;

namespace PhyloEpi.Tracks.Cli.Commands;

internal static class ExportCommand
{
    private const int OpenFiles = 64;

    public static Command Create()
    {
        var source = Options.DatasetFolder();
        var site = Options.Required("--out", "SITE", "A new or empty folder, or an earlier export to replace.");
        var email = EmailOption();
        var tracks = new Option<string[]>("--tracks")
        {
            HelpName = "KINDS",
            Description = "The hub's tracks to keep, by kind or id, such as changes,genes,level. By default all.",
        };
        var reads = Options.Flag("--reads", "Publish each sample's read counts too, and not only its levels.");
        var paths = Options.Flag("--paths", "Keep the folders in the names of the call files.");
        var threads = Options.Threads();
        var command = new Command("export", "Write the viewer, the hub and the report as a site for any web host.")
        {
            source,
        }.With(site, email, tracks, reads, paths, threads);
        command.SetAction(parsed =>
        {
            using var cache = new ColumnFileCache(OpenFiles);
            var whole = Dataset.Open(parsed.GetRequiredValue(source));
            var chosen = TrackChoice.Of(whole.Manifest.Tracks, parsed.GetValue(tracks) ?? []);
            var dataset = new Dataset(whole.Folder, whole.Manifest with { Tracks = chosen }, cache);
            var options = new ExportOptions(
                parsed.GetRequiredValue(site),
                parsed.GetValue(email) ?? SiteExport.EmailOf(dataset),
                WithReads: parsed.GetValue(reads),
                WithPaths: parsed.GetValue(paths),
                parsed.GetValue(threads));
            var files = ConsoleProgress.While(progress => new SiteExport(dataset, options).Write(progress));
            ExportSummary.Print(dataset, options, files);
        });
        return command;
    }

    private static Option<string?> EmailOption()
    {
        var email = new Option<string?>("--email")
        {
            HelpName = "ADDRESS",
            Description = "Where readers of the hub can reach you. By default that of the build.",
        };
        email.Validators.Add(result =>
        {
            var text = result.Tokens[^1].Value;
            if (!MailAddress.TryCreate(text, out var address) || address.Address != text)
            {
                result.AddError($"--email takes an address such as name@lab.edu, not '{text}'.");
            }
        });
        return email;
    }
}
