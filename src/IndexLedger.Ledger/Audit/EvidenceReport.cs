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
        var (only, from, to) = manifest.Scope;
        var page = new HtmlDocument(
            $"Evidence for {only ?? "the whole ledger"}{(from is null ? "" : $" from {from:R}")}{(to is null ? "" : $" through {to:R}")}"
        );
        page.Paragraph(
            $"Exported by {manifest.ExportedBy} at {ReportWriter.Readable(manifest.ExportedAt, Show.Text)}. The ledger stood at position {manifest.Position}, with the hash {manifest.Hash}."
        );
        page.Paragraph(
            "This page is for reading. The evidence is events.jsonl: 'indexledger verify BUNDLE' checks its signature and hash chain, and replays it with no database."
        );
        foreach (var index in indices)
        {
            page.Heading($"{index.Id}: {index.Rulebook.Name ?? index.Created.Source}");
            var decisions = await reading.View.ListAsync(new EventQuery(Streams.DecisionsOf(index.Id)));
            page.Table(
                AuditLogQuery.Table(
                    decisions
                        .Where(recorded => !recorded.Is<CorrectionsAssessed>())
                        .Select(recorded => (recorded.Stamp, Sentences.Of(recorded)))
                ) with
                {
                    Title = "Decisions",
                },
                open: true
            );
            foreach (var record in await reading.CasesAsync(index.Id))
                page.Table(await reading.AskAsync(new CaseQuery(record.Number)));
            page.Table(await reading.AskAsync(new LevelsQuery(index.Id, from, to)));
            if (!index.Rulebook.IsDerived)
                page.Table(await reading.AskAsync(new DivisorsQuery(index.Id, from, to)));
            if (!index.Rulebook.IsDerived)
                page.Table(await reading.AskAsync(new ReviewsQuery(index.Id)));
            page.Table(await reading.AskAsync(new NoticesQuery(index.Id, from, to)));
            page.Table(await reading.AskAsync(new OversightQuery(index.Id)));
            page.Code($"Rulebook version 1, from {index.Created.Date:R}", index.Created.Rulebook);
            foreach (var (at, amendment) in index.Rulings.OfType<Amendment>().Index())
                page.Code($"Rulebook version {at + 2}, from {amendment.Date:R}", amendment.Rulebook);
        }

        page.Heading("Inputs");
        var imports = await reading.View.ListAsync(StreamRange.Under(Streams.Imports));
        page.Table(
            Report.Of(
                "Files imported",
                imports.SelectMany(recorded =>
                    ((ImportRecorded)recorded.Data).Files.Select(file => (recorded.Stamp, File: file))
                ),
                ("position", Show.Text, row => row.Stamp.Commit),
                ("recorded_at", Show.Text, row => row.Stamp.RecordedAt),
                ("actor", Show.Text, row => row.Stamp.Actor),
                ("file", Show.Text, row => row.File.Name),
                ("rows", Show.Whole, row => row.File.Rows),
                ("sha256", Show.Text, row => row.File.Sha256),
                ("notes", Show.Text, row => string.Join("; ", row.File.Notes))
            )
        );
        page.Table(await reading.AskAsync(new AuditLogQuery(only, Kind: "correction")) with { Title = "Corrections" });
        return page.ToString();
    }
}
