using IndexLedger.Engine.Governance;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Oversight;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Audit;

/// <summary>The part of a bundle that a person reads.</summary>
internal static class EvidenceReport
{
    public static async Task<string> WriteAsync(Reading reading, Manifest manifest, IReadOnlyList<IndexRecord> indices)
    {
        var page = new HtmlDocument(TitleOf(manifest.Scope));
        AddIntroduction(page, manifest);
        foreach (var index in indices)
        {
            page.Heading($"{index.Id}: {index.Rulebook.Name ?? index.Created.Source}");
            page.Table(await DecisionsAsync(reading.View, index), open: true);
            foreach (var query in await QueriesAboutAsync(reading, index, manifest.Scope))
                page.Table(await reading.AskAsync(query));
            AddRulebooks(page, index);
        }

        page.Heading("Inputs");
        page.Table(await ImportedFilesAsync(reading.View));
        var corrections = await reading.AskAsync(
            new AuditLogQuery(manifest.Scope.Index, Kind: AuditLogQuery.CorrectionKind)
        );
        page.Table(corrections with { Title = "Corrections" });
        return page.ToString();
    }

    private static string TitleOf(Scope scope)
    {
        string subject = scope.Index ?? "the whole ledger";
        string from = scope.From is null ? "" : $" from {scope.From:R}";
        string through = scope.To is null ? "" : $" through {scope.To:R}";
        return $"Evidence for {subject}{from}{through}";
    }

    private static void AddIntroduction(HtmlDocument page, Manifest manifest)
    {
        page.Paragraph(
            $"Exported by {manifest.ExportedBy} at {ReportWriter.Readable(manifest.ExportedAt, Show.Text)}. "
                + $"The ledger stood at position {manifest.Position}, with the hash {manifest.Hash}."
        );
        page.Paragraph(
            "This page is for reading. The evidence is events.jsonl: "
                + "'indexledger verify BUNDLE' checks its signature and hash chain, and replays it with no database."
        );
    }

    private static async Task<Report> DecisionsAsync(LedgerView view, IndexRecord index)
    {
        var decisions = await view.ListAsync(new EventQuery(Streams.DecisionsOf(index.Id)));
        var lines = decisions
            .Where(recorded => !recorded.Is<CorrectionsAssessed>())
            .Select(recorded => (recorded.Stamp, Sentences.Of(recorded)));
        return AuditLogQuery.Table(lines) with { Title = "Decisions" };
    }

    private static async Task<List<IQuery>> QueriesAboutAsync(Reading reading, IndexRecord index, Scope scope)
    {
        List<IQuery> queries = [];
        foreach (var record in await reading.CasesAsync(index.Id))
            queries.Add(new CaseQuery(record.Number));
        queries.Add(new LevelsQuery(index.Id, scope.From, scope.To));
        if (!index.Rulebook.IsDerived)
        {
            queries.Add(new DivisorsQuery(index.Id, scope.From, scope.To));
            queries.Add(new ReviewsQuery(index.Id));
        }
        queries.Add(new NoticesQuery(index.Id, scope.From, scope.To));
        queries.Add(new OversightQuery(index.Id));
        return queries;
    }

    private static void AddRulebooks(HtmlDocument page, IndexRecord index)
    {
        int version = 1;
        page.Code($"Rulebook version {version}, from {index.Created.Date:R}", index.Created.Rulebook);
        foreach (var amendment in index.Rulings.OfType<Amendment>())
        {
            version++;
            page.Code($"Rulebook version {version}, from {amendment.Date:R}", amendment.Rulebook);
        }
    }

    private static async Task<Report> ImportedFilesAsync(LedgerView view)
    {
        var imports = await view.ListAsync(StreamRange.Under(Streams.Imports));
        var rows =
            from recorded in imports
            from file in ((ImportRecorded)recorded.Data).Files
            select (recorded.Stamp, File: file);
        return Report.Of(
            "Files imported",
            rows,
            ("position", Show.Text, row => row.Stamp.Commit),
            ("recorded_at", Show.Text, row => row.Stamp.RecordedAt),
            ("actor", Show.Text, row => row.Stamp.Actor),
            ("file", Show.Text, row => row.File.Name),
            ("rows", Show.Whole, row => row.File.Rows),
            ("sha256", Show.Text, row => row.File.Sha256),
            ("notes", Show.Text, row => string.Join("; ", row.File.Notes))
        );
    }
}
