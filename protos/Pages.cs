using Google.Protobuf;
using Google.Protobuf.Collections;

namespace PhyloEpi.Tracks.V1;

/// <summary>What the pages of all tables have in common.</summary>
public interface IPage : IMessage
{
    string NextPageToken { get; set; }

    bool Simulated { get; set; }
}

/// <summary>A page whose first field holds its rows.</summary>
public interface IPage<TRow> : IPage
{
    RepeatedField<TRow> Rows { get; }
}

/// <summary>What the requests for pages have in common.</summary>
public interface IPagedRequest : IMessage
{
    string Dataset { get; }

    int PageSize { get; }

    string PageToken { get; }
}

/// <summary>A request for the rows that lie at some place in the genome.</summary>
public interface IPlacedRequest : IPagedRequest
{
    string Region { get; set; }

    string Gene { get; }

    RepeatedField<Interval> Intervals { get; }
}

public sealed partial class SitesRequest : IPlacedRequest;

public sealed partial class SitePage : IPage<Site>
{
    public RepeatedField<Site> Rows => Sites;
}

public sealed partial class RegionsRequest : IPlacedRequest;

public sealed partial class RegionPage : IPage<Region>
{
    public RepeatedField<Region> Rows => Regions;
}

public sealed partial class ChangesRequest : IPlacedRequest;

public sealed partial class ChangePage : IPage<Change>
{
    public RepeatedField<Change> Rows => Changes;
}

public sealed partial class SamplesRequest : IPagedRequest;

public sealed partial class SamplePage : IPage<Sample>
{
    public RepeatedField<Sample> Rows => Samples;
}

public sealed partial class BranchesRequest : IPagedRequest;

public sealed partial class BranchPage : IPage<LineageBranch>
{
    public RepeatedField<LineageBranch> Rows => Branches;
}

public sealed partial class EnrichmentRequest : IPagedRequest;

public sealed partial class EnrichmentPage : IPage<Enrichment>
{
    public RepeatedField<Enrichment> Rows => Enrichments;
}

public sealed partial class BackgroundRequest : IPagedRequest;

public sealed partial class BackgroundPage : IPage<MatchedPlace>
{
    public RepeatedField<MatchedPlace> Rows => Places;
}
