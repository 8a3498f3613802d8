using PhyloEpi.Tracks.Datasets.Integrity;
using PhyloEpi.Tracks.Formats;
using PhyloEpi.Tracks.Formats.Bbi;
using PhyloEpi.Tracks.Regions;

namespace PhyloEpi.Tracks.Datasets;

/// <summary>
/// A dataset's bigWig or bigBed. The file is verified first, and rows are handed out only if it is still unchanged once
/// they have been read.
/// </summary>
public sealed class TrackReader : IDisposable
{
    private const int RowsPerCheck = 2048;

    private readonly DatasetFiles files;
    private readonly string path;
    private readonly FileStamp verified;
    private readonly BbiReader reader;

    internal TrackReader(Dataset dataset, Track track)
    {
        files = dataset.Files;
        path = track.Path;
        verified = files.StampOf(path);
        files.Verify(path, verified);
        reader = Guarded(() => BbiReader.Open(Path.Join(dataset.Folder, path), path));
    }

    /// <inheritdoc cref="BbiReader.Chromosomes"/>
    public IEnumerable<(string Name, int Length)> Chromosomes => Checked(() => reader.Chromosomes);

    /// <summary>A bigWig's intervals that overlap the span, unclipped.</summary>
    public IEnumerable<WigValue> Values(string chromosome, Interval span) =>
        Checked(() => reader.Values(chromosome, span));

    /// <summary>A bigBed's items that overlap the span.</summary>
    public IEnumerable<BedItem> Items(string chromosome, Interval span) =>
        Checked(() => reader.Items(chromosome, span));

    public void Dispose() => reader.Dispose();

    private IEnumerable<T> Checked<T>(Func<IEnumerable<T>> read)
    {
        using var rows = Guarded(read).GetEnumerator();
        List<T> batch = [];
        do
        {
            Guarded(() => Refill(batch, rows));
            files.EnsureUnchanged(path, verified);
            foreach (var row in batch)
            {
                yield return row;
            }
        }
        while (batch.Count == RowsPerCheck);
    }

    private static List<T> Refill<T>(List<T> batch, IEnumerator<T> rows)
    {
        batch.Clear();
        while (batch.Count < RowsPerCheck && rows.MoveNext())
        {
            batch.Add(rows.Current);
        }

        return batch;
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            files.EnsureUnchanged(path, verified);

            // Without a checksum, damage inside a track shows only here.
            throw error as InputException ?? (Exception)DatasetException.Unreadable(path, error);
        }
    }
}
