using IndexLedger.Ledger;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Web.Pages.Indices;

/// <summary>What heads each page of an index.</summary>
/// <param name="Day">The last one published through the date asked for.</param>
internal sealed record IndexHead(ConsolePage Page, IndexRecord Index, PublishedDay? Day, Hold? Hold)
{
    public string Link(string part, params IEnumerable<(string, object?)> values) =>
        Page.Link($"/indices/{Index.Id}{part}", values);

    /// <summary>A download from the API, at the position that is shown.</summary>
    public string Csv(string part, params IEnumerable<(string, object?)> values) =>
        Page.Link($"/api/v1/indices/{Index.Id}{part}", [("on", null), ("format", "csv"), .. values]);
}

internal abstract class IndexPage<T> : ConsolePage<T>
    where T : class
{
    private IndexHead? head;

    public string Id => $"{RouteData.Values["id"]}";

    public IndexHead Head => head ?? throw new InvalidOperationException("The page is not loaded.");

    public IndexRecord Index => Head.Index;

    public PublishedDay Day =>
        Head.Day
        ?? throw new NotFoundException(
            On < Index.Created.Date
                ? $"{Id} starts on {Index.Created.Date:R}, and held nothing on {On:R}."
                : $"{Id} has no level at this position. The daily run publishes it once its inputs are imported; Today shows what holds it up."
        );

    protected override async Task LoadAsync()
    {
        head = new(
            this,
            await Reading.IndexAsync(Id),
            await History.LastAsync(Reading.View, Id, On),
            Actor.IsStaff ? await Hold.FindAsync(Reading.View, Id) : null
        );
        await base.LoadAsync();
    }
}
