using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Subscribers;

/// <summary>Events after a position, in order. Ask again with the last position received: none is ever missed or repeated.</summary>
public sealed record EventFeed(long After = 0, int Limit = EventFeed.MostEvents) : IQuery
{
    public const int MostEvents = 1000;

    private static readonly Type[] Published =
    [
        typeof(LevelPublished),
        typeof(LevelRetracted),
        typeof(DivisorChanged),
        typeof(ActionApplied),
        typeof(BasketReconstituted),
        typeof(CaseClosed),
    ];

    public async Task<Report> AnswerAsync(Reading reading)
    {
        if (Limit is < 1 or > MostEvents)
            throw new RefusalException($"The feed gives 1 to {MostEvents} events at a time.");
        return await TableAsync(
            await ReadAsync(reading.View, After, Limit, reading.Actor.IsStaff ? null : Published, recorded =>
                reading.Actor.IsStaff || IsPublic(recorded)
            ),
            reading.View
        );
    }

    /// <summary>What has taken effect. Pro formas and rulings are announced through their own routes, when their day comes.</summary>
    internal static bool IsPublic(RecordedEvent recorded) =>
        Published.Contains(recorded.Data.GetType())
        && recorded.Data
            is not (
                ActionApplied { Review: not null }
                or CaseClosed { Status: CaseStatus.Approved or CaseStatus.Rejected }
            );

    internal static async Task<List<RecordedEvent>> ReadAsync(
        LedgerView view,
        long after,
        int limit,
        Type[]? types,
        Func<RecordedEvent, bool> isWanted
    )
    {
        List<RecordedEvent> found = [];
        for (
            long span = limit;
            after < view.Position && found.Count < limit;
            after += span, span = Math.Min(span * 4, 20_000)
        )
        {
            found.AddRange(
                await view.At(after + span)
                    .Read(new([StreamRange.Everything], after, types))
                    .Where(isWanted)
                    .Take(limit - found.Count)
                    .ToListAsync(view.Cancellation)
            );
        }

        return found;
    }

    internal static async Task<Report> TableAsync(IReadOnlyList<RecordedEvent> events, LedgerView view)
    {
        var indices = (await IndexRecord.AllAsync(view)).ToDictionary(index => index.Id);
        IndexRecord? IndexOf(RecordedEvent recorded) =>
            AuditLogQuery.FamilyOf(recorded.Stamp.Type) == "fact"
                ? null
                : indices.GetValueOrDefault(recorded.Stamp.Stream.Split('/').ElementAtOrDefault(1) ?? "");
        return Report.Of(
            "Events",
            events,
            ("position", Show.Text, recorded => recorded.Position),
            ("known_from", Show.Hidden, recorded => recorded.Stamp.Commit),
            ("recorded_at", Show.Text, recorded => recorded.Stamp.RecordedAt),
            ("type", Show.Text, recorded => recorded.Stamp.Type),
            ("index", Show.Hidden, recorded => IndexOf(recorded)?.Id),
            ("restated_under_case", Show.Hidden, recorded => recorded.Stamp.Basis?.Case),
            ("back_tested", Show.Hidden, recorded =>
                recorded.Data is Determination made ? IndexOf(recorded)?.Rulebook.IsBackTested(made.Date) : null
            ),
            ("event", Show.Text, Sentences.Of),
            ("data", Show.Hidden, DataOf)
        );
    }

    private static object? DataOf(RecordedEvent recorded) =>
        recorded.Data switch
        {
            PriceBatch or UserAdded => null,
            LevelPublished level => JsonSerializer.SerializeToElement(level with { Marks = null }, LedgerJson.Options),
            var data => JsonSerializer.SerializeToElement(data, LedgerJson.Options),
        };
}
