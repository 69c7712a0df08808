using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Storage;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages;

internal sealed class ChangesPage : ConsolePage<ChangesPage.Differences>
{
    private const int MaxCauses = 100;

    public string SinceText => QueryValue("since") ?? $"{Data.Since}";

    public TableView LevelsTable =>
        new(this, Data.Levels, "No published level differs. Try an earlier position.") { IsMain = true };

    public TableView BasketsTable =>
        new(this, Data.Baskets, "No basket differs on the last day that both positions know.");

    public TableView? CausesTable =>
        Data.Causes is null ? null : new TableView(this, Data.Causes, "None.") { IsReversed = true };

    protected override async Task<Differences> ReadAsync()
    {
        var askedFor = RequestValues.ParseOptional(QueryValue("since"), KnownAt.Parse);
        var earlier = await ChangesQuery.EarlierAsync(Reading, askedFor ?? await FindBeforeLastImportAsync());
        long since = earlier.View.Position;

        var levels = await Reading.AskAsync(new ChangesQuery(new KnownAt(since)));
        var baskets = await Reading.AskAsync(new BasketChangesQuery(new KnownAt(since), On));
        var byPeople = new AuditLogQuery(Last: MaxCauses) { After = since, OnlyByPeople = true };
        var causes = Actor.IsStaff ? await Reading.AskAsync(byPeople) : null;
        return new Differences(since, levels, baskets, causes);
    }

    /// <summary>By default the page shows what the last import led to.</summary>
    private async Task<KnownAt> FindBeforeLastImportAsync()
    {
        var lastImport = await Reading.View.LastAsync(StreamRange.Under(Streams.Imports));
        return new KnownAt(Position: lastImport is null ? 0 : lastImport.Position - 1);
    }

    /// <param name="Causes">Null for a reader, who may not see the trail.</param>
    public sealed record Differences(long Since, Report Levels, Report Baskets, Report? Causes);
}
