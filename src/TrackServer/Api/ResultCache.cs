using System.Security.Cryptography;
using Google.Protobuf;
using Microsoft.Extensions.Caching.Memory;
using PhyloEpi.Tracks.Datasets;

namespace PhyloEpi.Tracks.TrackServer.Api;

/// <summary>Computed answers by build and request. They are kept encoded, so the limit counts real bytes.</summary>
internal sealed class ResultCache(long limit) : IDisposable
{
    private const int BytesPerEntry = 512;

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = limit, TrackStatistics = true });

    public MemoryCacheStatistics Statistics => cache.GetCurrentStatistics()!;

    public static string KeyOf(Dataset dataset, IMessage request)
    {
        var digest = Convert.ToHexString(SHA256.HashData(request.ToByteArray()));
        return $"{dataset.Manifest.BuildId} {request.Descriptor.Name} {digest}";
    }

    public IMessage? Find(string key) =>
        cache.Get<Entry>(key) is { } known ? known.Parser.ParseFrom(known.Bytes) : null;

    public void Add(string key, IMessage answer)
    {
        var entry = new Entry(answer.Descriptor.Parser, answer.ToByteArray());
        cache.Set(key, entry, new MemoryCacheEntryOptions { Size = entry.Bytes.Length + BytesPerEntry });
    }

    public void Dispose() => cache.Dispose();

    private sealed record Entry(MessageParser Parser, byte[] Bytes);
}
