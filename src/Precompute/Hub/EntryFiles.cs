using System.Text;
using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.Precompute.Hub;

/// <summary>What each genome browser opens. They lie side by side, and name the tracks by relative paths.</summary>
public static class EntryFiles
{
    public static IReadOnlyDictionary<string, byte[]> Of(Dataset dataset, string email) =>
        new Dictionary<string, byte[]>
        {
            [DatasetLayout.Hub] = Encoding.ASCII.GetBytes(HubText.Of(dataset, email)),
            [DatasetLayout.IgvSession] = Encoding.UTF8.GetBytes(IgvSession.Of(dataset.Manifest)),
            [DatasetLayout.JBrowseConfig] = Encoding.UTF8.GetBytes(JBrowseConfig.Of(dataset.Manifest)),
        };
}
