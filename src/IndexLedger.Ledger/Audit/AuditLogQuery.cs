using IndexLedger.Engine;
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
    internal const string CorrectionKind = "correction";

    private const int PositionsAtATime = 20_000;

    /// <summary>Only events after this position.</summary>
    public long After { get; init; }

    /// <summary>Leaves out determinations and the facts themselves, which are nearly all of a ledger.</summary>
    public bool OnlyByPeople { get; init; }

    public static IEnumerable<string> Kinds =>
        [EventFamily.Fact, EventFamily.Determination, EventFamily.Decision, CorrectionKind, .. EventTypes.ByName.Keys];

    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("read the audit log");
        if (Kind is not null && !Kinds.Contains(Kind))
            throw new RefusalException($"'{Kind}' is not a kind of event. Valid choices: {string.Join(", ", Kinds)}.");

        var caseCauses = Index is null ? null : await CaseCausesAsync(reading, Index);
        var lines = await ReadLinesAsync(reading.View, caseCauses);
        string[] notes = lines.Count == Last ? [$"These are the latest {Last}. Ask for more with --last."] : [];
        return Table(lines) with { Notes = notes };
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

    public static string FamilyOf(string type) => EventFamily.Of(type);

    /// <summary>The positions of the imports that raised an index's cases.</summary>
    private static async Task<HashSet<long>> CaseCausesAsync(Reading reading, string id)
    {
        var index = await reading.IndexAsync(id);
        var cases = await CaseRecord.AllAsync(reading.View, index.Id);
        return [.. cases.SelectMany(record => record.Assessment?.Positions ?? [])];
    }

    private static bool IsByPeople(string typeName, Type type)
    {
        if (type == typeof(ImportRecorded) || type == typeof(FactsCorrected))
            return true;
        return FamilyOf(typeName) == EventFamily.Decision && type != typeof(CorrectionsAssessed);
    }

    /// <summary>Reads from the end backwards, so that the latest few cost the same in a ledger of any length.</summary>
    private async Task<List<(Stamp Stamp, string Sentence)>> ReadLinesAsync(LedgerView view, HashSet<long>? caseCauses)
    {
        var streams = StreamsToRead();
        var types = TypesToRead();
        int mostLines = Last ?? int.MaxValue;
        List<(Stamp Stamp, string Sentence)> lines = [];
        for (long end = view.Position; end > After && lines.Count < mostLines; end -= PositionsAtATime)
        {
            var query = new EventQuery(streams, After: Math.Max(After, end - PositionsAtATime), types);
            var page = view.At(end).Read(query);
            var matching = await page.Where(recorded => Matches(recorded.Stamp, caseCauses))
                .ToListAsync(view.Cancellation);
            for (int i = matching.Count - 1; i >= 0 && lines.Count < mostLines; i--)
            {
                if (SentenceOf(matching[i]) is { } sentence)
                    lines.Add((matching[i].Stamp, sentence));
            }
        }
        lines.Reverse();
        return lines;
    }

    private StreamRange[] StreamsToRead() =>
        Index is null
            ? [StreamRange.Everything]
            : [.. Streams.Of(Index), StreamRange.Under(Streams.Imports), StreamRange.Under(Streams.Facts)];

    private Type[] TypesToRead() =>
        [.. EventTypes.ByName.Where(type => IsWanted(type.Key, type.Value)).Select(type => type.Value)];

    private bool IsWanted(string typeName, Type type) =>
        Kind switch
        {
            _ when type.IsAssignableTo(typeof(ILiveEvent)) => Kind == typeName,
            null => !OnlyByPeople || IsByPeople(typeName, type),
            CorrectionKind => type == typeof(FactsCorrected),
            _ => Kind == typeName || Kind == FamilyOf(typeName),
        };

    private bool Matches(Stamp stamp, HashSet<long>? caseCauses)
    {
        if (Actor is not null && !stamp.Actor.Equals(Actor, StringComparison.OrdinalIgnoreCase))
            return false;
        if (stamp.RecordedAt < From || stamp.RecordedAt > To)
            return false;
        return caseCauses is null || FamilyOf(stamp.Type) != EventFamily.Fact || caseCauses.Contains(stamp.Commit);
    }

    /// <returns>Null where the event says nothing of the security, or lacks the text.</returns>
    private string? SentenceOf(RecordedEvent recorded)
    {
        string? sentence = Security is null ? Sentences.Of(recorded) : Sentences.About(recorded, Security);
        if (string.IsNullOrEmpty(sentence))
            return null;
        return sentence.Contains(Text ?? "", StringComparison.OrdinalIgnoreCase) ? sentence : null;
    }
}
