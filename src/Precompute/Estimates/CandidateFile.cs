using PhyloEpi.Tracks.Model;
using PhyloEpi.Tracks.Model.Changes;

namespace PhyloEpi.Tracks.Precompute.Estimates;

/// <summary>One shard's candidate changes, between two stages of one build. It is never published.</summary>
internal static class CandidateFile
{
    private const int NoAlternative = -1;

    public static void Write(Stream stream, List<BranchChange> candidates)
    {
        using var file = new BinaryWriter(stream);
        file.Write(candidates.Count);
        foreach (var change in candidates)
        {
            file.Write(change.Sites.Chromosome);
            file.Write(change.Sites.First);
            file.Write(change.Sites.End);
            file.Write(change.FirstStart);
            file.Write(change.LastStart);
            file.Write(change.Branch);
            file.Write(change.Delta);
            file.Write(change.Score);
            file.Write(change.Alternative ?? NoAlternative);
        }
    }

    public static List<BranchChange> Read(string path)
    {
        using var file = new BinaryReader(File.OpenRead(path));
        return [.. Enumerable.Range(0, file.ReadInt32()).Select(_ => new BranchChange(
            new SiteRange(Chromosome: file.ReadInt32(), First: file.ReadInt32(), End: file.ReadInt32()),
            FirstStart: file.ReadInt32(),
            LastStart: file.ReadInt32(),
            Branch: file.ReadInt32(),
            Delta: file.ReadDouble(),
            Score: file.ReadDouble(),
            Alternative: file.ReadInt32() is not NoAlternative and var branch ? branch : null))];
    }
}
