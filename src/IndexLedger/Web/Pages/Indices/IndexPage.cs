using IndexLedger.Api;
using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Doubts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages.Indices;

/// <summary>One tab of an index.</summary>
internal abstract class IndexPage<TData> : ConsolePage<TData>
    where TData : class
{
    private IndexHead? head;

    public string Id => RouteValue("id");

    public IndexHead Head => head ?? throw NotLoaded();

    public IndexRecord Index => Head.Index;

    /// <summary>The last one published through the date asked for.</summary>
    public PublishedDay Day => Head.Day ?? throw new NotFoundException(ExplainMissingDay());

    /// <summary>Downloads from the API, at the position that is shown.</summary>
    protected Downloads DownloadsOf(string route, params IEnumerable<(string Name, object? Value)> values)
    {
        string path = $"{ApiSetup.Root}/indices/{Index.Id}/{route}";
        string LinkTo(Format format) => Link(path, [("on", null), ("format", Words.Name(format)), .. values]);
        return new Downloads(What: route, FileName: $"{Id}-{route}", LinkTo);
    }

    protected override async Task LoadAsync()
    {
        var index = await Reading.IndexAsync(Id);
        var day = await History.LastAsync(Reading.View, Id, On);
        head = new IndexHead(this, index, day, Hold: null);
        if (Actor.IsStaff)
            head = await WithWhatStaffSeeAsync(head);
        await base.LoadAsync();
    }

    private async Task<IndexHead> WithWhatStaffSeeAsync(IndexHead plain)
    {
        var cases = await Reading.CasesAsync(Id);
        return plain with
        {
            Hold = await Hold.FindAsync(Reading.View, Id),
            OpenCases = cases.FindAll(record => record is { Status: CaseStatus.Open, IsUnrestated: true }),
            Doubts = plain.Day is { } day
                ? await new DoubtsQuery(Id, From: day.Date, To: day.Date).ListAsync(Reading)
                : [],
        };
    }

    private string ExplainMissingDay()
    {
        if (On < Index.Created.Date)
            return $"{Id} starts on {Index.Created.Date:R}, and held nothing on {On:R}.";

        return $"{Id} has no level at this position. "
            + "The daily run publishes it once its inputs are imported; Today shows what holds it up.";
    }
}
