using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace PhyloEpi.Tracks.Pipeline.Tests;

/// <summary>Data flow one way: files → Precompute → a dataset → Queries → TrackServer or Cli.</summary>
public sealed class DependencyTests
{
    private static readonly Dictionary<string, string[]> MayReference = new()
    {
        ["Regions"] = [],
        ["Model"] = ["Regions"],
        ["Formats"] = ["Regions", "Model"],
        ["Datasets"] = ["Formats"],
        ["Precompute"] = ["Datasets", "Web"],
        ["Queries"] = ["Datasets", "Contract"],
        ["TrackServer"] = ["Queries", "Web"],
        ["Cli"] = ["Precompute", "Queries", "TrackServer"],
    };

    [Fact]
    public void ProjectsReferToThoseBelowThemOnly()
    {
        var files = Directory.GetFiles(Repository.File("src"), "*.csproj", SearchOption.AllDirectories)
            .ToDictionary(file => Path.GetFileNameWithoutExtension(file));

        Assert.Equal(MayReference.Keys.Order(), files.Keys.Order());
        Assert.All(files, file => Assert.Empty(ReferencesIn(file.Value).Except(MayReference[file.Key])));
    }

    [Fact]
    public void OnlyTheServerKnowsAspNet() => Assert.Equal(["TrackServer"], ProjectsUsing(@"^Microsoft\.AspNetCore\."));

    [Fact]
    public void NothingBelowTheQueriesKnowsTheProto()
    {
        var users = ProjectsUsing(@"^(Google\.Protobuf|Grpc)\.| in PhyloEpi\.Tracks\.Contract$");

        Assert.Contains("Queries", users);
        Assert.Empty(users.Except(["Queries", "TrackServer", "Cli"]));
    }

    [Fact]
    public void TheModelAndTheRegionsDoNoInputOrOutput()
    {
        // A plain stream is allowed: the built-in assemblies are a resource.
        var users = ProjectsUsing(@"^System\.(Console|Net\.|Diagnostics\.Process)"
            + @"|^System\.IO\.(File|Directory|Path|RandomAccess|StreamWriter|MemoryMappedFiles|Pipes)");

        Assert.Contains("Formats", users);
        Assert.Empty(users.Intersect(["Model", "Regions"]));
    }

    private static IEnumerable<string> ReferencesIn(string projectFile) => XDocument.Load(projectFile)
        .Descendants("ProjectReference")
        .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value));

    private static List<string> ProjectsUsing(string typePattern) =>
        [.. MayReference.Keys.Where(project => TypesUsedBy(project).Any(new Regex(typePattern).IsMatch))];

    /// <summary>Each as "Namespace.Type in Assembly", from the compiled code.</summary>
    private static IEnumerable<string> TypesUsedBy(string project)
    {
        var file = project == "Cli" ? "phyloepi.dll" : $"PhyloEpi.Tracks.{project}.dll";
        using var compiled = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, file)));
        var metadata = compiled.GetMetadataReader();
        foreach (var type in metadata.TypeReferences.Select(metadata.GetTypeReference))
        {
            if (type.ResolutionScope.Kind == HandleKind.AssemblyReference)
            {
                var assembly = metadata.GetAssemblyReference((AssemblyReferenceHandle)type.ResolutionScope);
                var name = $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}";
                yield return $"{name} in {metadata.GetString(assembly.Name)}";
            }
        }
    }
}
