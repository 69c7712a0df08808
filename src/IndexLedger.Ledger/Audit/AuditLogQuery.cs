using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Audit;

/// <summary>The trail, oldest first. Every filter that is given must match.</summary>
/// <param name="Index">Its own events, and the corrections that raised its cases.</param>
/// <param name="Kind">fact, determination, decision, correction, or the stored name of an event type.</param>
/// <param name="From">In recorded time, as is <paramref name="To"/>.</param>
/// <param name="Text">Words that the sentence must hold.</param>
/// <param name="Last">Only so many of the latest.</param>
public sealed record AuditLogQuery(
    string? Index = null,
    string? Security = null,
    string? Actor = null,
    string? Kind = null,
    Instant? From = null,
    Instant? To = null,
    string? Text = null,
    int? Last = null
) : IQuery
{
    private const int PositionsAtATime = 20_000;

    /// <summary>Only events after this position.</summary>
    public long After { get; init; }

    /// <summary>Leaves out determinations and the facts themselves, which are nearly all of a ledger.</summary>
    public bool OnlyByPeople { get; init; }

    public static IEnumerable<string> Kinds =>
        ["fact", "determination", "decision", "correction", .. EventTypes.ByName.Keys];

    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("read the audit log");
        if (Kind is not null && !Kinds.Contains(Kind))
            throw new RefusalException($"'{Kind}' is not a kind of event. Valid choices: {string.Join(", ", Kinds)}.");
        var causes = Index is null
            ? null
            : (await CaseRecord.AllAsync(reading.View, (await reading.IndexAsync(Index)).Id))
                .SelectMany(record => record.Assessment?.Positions ?? [])
                .ToHashSet();
        Type[]? types =
            Kind is null && !OnlyByPeople
                ? null
                : [.. EventTypes.ByName.Where(type => IsOfKind(type.Key, type.Value)).Select(type => type.Value)];

        // From the end backwards, so that the latest few cost the same in a ledger of any length.
        List<(Stamp Stamp, string Sentence)> lines = [];
        for (long end = reading.View.Position; end > After && !(lines.Count >= Last); end -= PositionsAtATime)
        {
            List<RecordedEvent> matching = await reading
                .View.At(end)
                .Read(new(Ranges(), Math.Max(After, end - PositionsAtATime), types))
                .Where(recorded => Matches(recorded, causes))
                .ToListAsync(reading.View.Cancellation);
            lines.AddRange(
                Enumerable
                    .Reverse(matching)
                    .Select(recorded =>
                        (
                            recorded.Stamp,
                            Sentence: Security is null
                                ? Sentences.Of(recorded)
                                : Sentences.About(recorded, Security) ?? ""
                        )
                    )
                    .Where(line =>
                        line.Sentence.Length > 0
                        && line.Sentence.Contains(Text ?? "", StringComparison.OrdinalIgnoreCase)
                    )
                    .Take(Last - lines.Count ?? int.MaxValue)
            );
        }
        lines.Reverse();
        return Table(lines) with
        {
            Notes = lines.Count == Last ? [$"These are the latest {Last}. Ask for more with --last."] : [],
        };
    }

    public static Report Table(IEnumerable<(Stamp Stamp, string Sentence)> lines) =>
        Report.Of(
            "Audit log",
            lines,
            ("position", Show.Text, line => line.Stamp.Position),
            ("known_from", Show.Hidden, line => line.Stamp.Commit),
            ("recorded_at", Show.Text, line => line.Stamp.RecordedAt),
            ("actor", Show.Text, line => line.Stamp.Actor),
            ("kind", Show.Hidden, line => FamilyOf(line.Stamp.Type)),
            ("type", Show.Hidden, line => line.Stamp.Type),
            ("stream", Show.Hidden, line => line.Stamp.Stream),
            ("facts_position", Show.Hidden, line => line.Stamp.Basis?.Facts),
            ("event", Show.Text, line => line.Sentence)
        );

    public static string FamilyOf(string type) =>
        EventTypes.ByName[type] is var known && known.IsAssignableTo(typeof(Determination)) ? "determination"
        : known.Namespace?.EndsWith(".Facts", StringComparison.Ordinal) == true || type == "calendar_adopted" ? "fact"
        : "decision";

    private bool IsOfKind(string name, Type type) =>
        Kind is null
            ? type == typeof(ImportRecorded)
                || type == typeof(FactsCorrected)
                || (FamilyOf(name) == "decision" && type != typeof(CorrectionsAssessed))
            : Kind == name || Kind == FamilyOf(name) || (Kind == "correction" && type == typeof(FactsCorrected));

    private StreamRange[] Ranges() =>
        Index is null
            ? [StreamRange.Everything]
            : [.. Streams.Of(Index), StreamRange.Under(Streams.Imports), StreamRange.Under(Streams.Facts)];

    private bool Matches(RecordedEvent recorded, HashSet<long>? causes) =>
        recorded.Stamp is var stamp
        && (Actor is null || stamp.Actor.Equals(Actor, StringComparison.OrdinalIgnoreCase))
        && !(stamp.RecordedAt < From)
        && !(stamp.RecordedAt > To)
        && (causes is null || FamilyOf(stamp.Type) != "fact" || causes.Contains(stamp.Commit));
}
