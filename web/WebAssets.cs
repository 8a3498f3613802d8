namespace PhyloEpi.Tracks.Web;

/// <summary>
/// The pages and bundles of this folder, embedded so that the tool needs neither Node.js nor a network.
/// </summary>
public static class WebAssets
{
    /// <summary>What the viewer and the home page load.</summary>
    public static IEnumerable<string> ViewerBundles => ["viewer.js", "viewer.css", "igv.js"];

    /// <summary>
    /// A page such as <c>report.html</c>, or the <c>.js</c> or <c>.css</c> of an entry point; null if there is none.
    /// </summary>
    public static Stream? Open(string name) => typeof(WebAssets).Assembly.GetManifestResourceStream(name);

    public static string Text(string name)
    {
        var content = Open(name) ?? throw new FileNotFoundException("The web bundle is incomplete.", name);
        using var reader = new StreamReader(content);
        return reader.ReadToEnd();
    }
}
