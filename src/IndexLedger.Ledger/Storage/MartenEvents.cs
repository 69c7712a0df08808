using System.Text.Json;
using IndexLedger.Ledger.Events;
using JasperFx.Events;
using Marten;

namespace IndexLedger.Ledger.Storage;

/// <summary>Turns the ledger's events into Marten's, and back.</summary>
internal static class MartenEvents
{
    public static IEvent Wrap(RecordedEvent recorded, IDocumentSession session)
    {
        var wrapped = session.Events.BuildEvent(recorded.Data);
        wrapped.Timestamp = recorded.Stamp.RecordedAt.ToDateTimeOffset();
        wrapped.UserName = recorded.Stamp.Actor;
        wrapped.Headers = HeadersOf(recorded);
        return wrapped;
    }

    public static RecordedEvent Unwrap(IEvent wrapped)
    {
        var stamp = new Stamp(
            Position: wrapped.Sequence,
            Commit: NumberHeader(wrapped, "commit") ?? 0,
            RecordedAt: Instant.FromDateTimeOffset(wrapped.Timestamp),
            Stream: wrapped.StreamKey ?? "",
            Type: wrapped.EventTypeName,
            Actor: wrapped.UserName ?? "",
            Basis: BasisOf(wrapped)
        );
        string hash = wrapped.Headers?.GetValueOrDefault("hash")?.ToString() ?? "";
        return RecordedEvent.FromData(stamp, hash, wrapped.Data);
    }

    /// <summary>The hash, and the parts of a stamp for which Marten has no column.</summary>
    public static Dictionary<string, object> HeadersOf(RecordedEvent recorded)
    {
        Dictionary<string, object> headers = new() { ["commit"] = recorded.Stamp.Commit, ["hash"] = recorded.Hash };
        if (recorded.Stamp.Basis is not { } basis)
            return headers;

        headers["facts"] = basis.Facts;
        headers["rulebook"] = basis.Rulebook;
        headers["engine"] = basis.Engine;
        if (basis.Case is { } number)
            headers["case"] = number;
        return headers;
    }

    private static Basis? BasisOf(IEvent wrapped)
    {
        if (NumberHeader(wrapped, "facts") is not { } facts)
            return null;
        return new Basis(
            facts,
            Rulebook: (int?)NumberHeader(wrapped, "rulebook") ?? 0,
            Engine: (int?)NumberHeader(wrapped, "engine") ?? 0,
            Case: (int?)NumberHeader(wrapped, "case")
        );
    }

    // Inline, a header is the number that was put there. Read from the database, it is JSON.
    private static long? NumberHeader(IEvent wrapped, string name) =>
        wrapped.Headers?.GetValueOrDefault(name) switch
        {
            int number => number,
            long number => number,
            JsonElement json => json.GetInt64(),
            _ => null,
        };
}
