using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using IndexLedger.Engine;
using IndexLedger.Engine.Governance;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Ledger.Audit;

public sealed record Exported(Manifest Manifest, string Signer);

/// <summary>Writes and checks bundles.</summary>
public static class Evidence
{
    /// <summary>For one index, the bundle holds its decisions and just the events that a replay of the period reads.</summary>
    public static async Task<Exported> ExportAsync(
        Reading reading,
        Scope scope,
        string path,
        SigningKey key,
        IWorkProgress progress
    )
    {
        reading.Actor.MustBeStaff("export evidence");
        if (scope is { Index: null } and ({ From: not null } or { To: not null }))
            throw new RefusalException("A period goes with an index. Without one, the bundle is the whole ledger.");
        if (scope.From > scope.To)
            throw new RefusalException($"The first day, {scope.From:R}, is after the last, {scope.To:R}.");
        var view = reading.View;
        List<IndexRecord> indices = scope.Index is null
            ? await IndexRecord.AllAsync(view)
            : [await reading.IndexAsync(scope.Index)];
        if (scope.Index is not null && await reading.SummariesAsync(scope.Index, scope.From, scope.To) is [])
        {
            throw new RefusalException(
                $"{scope.Index} has no published day in that period, so a bundle would prove nothing. 'indexledger levels {scope.Index}' shows its days."
            );
        }

        if (Path.GetDirectoryName(Path.GetFullPath(path)) is { } folder && !Directory.Exists(folder))
            throw new RefusalException($"There is no folder {folder} to write {Path.GetFileName(path)} in.");
        var (hash, fault) = await new Verifier(view, progress).CheckChainAsync([]);

        var read = new NotingSource(reading.Ledger.Source);
        if (scope.Index is not null)
        {
            fault ??= (
                await new Verifier(new(read, view.Position, view.Cancellation), progress).ReplayAsync(
                    scope,
                    yearsAhead: 0
                )
            ).Fault;
        }

        if (fault is not null)
            throw new RefusalException($"Nothing was written, because the ledger does not verify. {fault}");

        var manifest = new Manifest(
            LedgerSchema.Format,
            scope,
            view.Position,
            hash,
            reading.Ledger.Clock.GetCurrentInstant(),
            reading.Actor.Name
        );
        StreamRange[] whole = scope.Index is { } id
            ? [.. Streams.DecisionsOf(id), StreamRange.Under(Streams.Imports)]
            : [StreamRange.Everything];
        var events = view.Read(new(StreamRange.Everything))
            .Select(recorded =>
                (
                    recorded,
                    !read.Positions.ContainsKey(recorded.Position)
                        && !whole.Any(range => range.Contains(recorded.Stamp.Stream))
                )
            );

        Dictionary<string, string> documents = new()
        {
            ["report.html"] = await EvidenceReport.WriteAsync(reading, manifest, indices),
        };
        foreach (var index in indices)
        {
            foreach (
                var (at, text) in index
                    .Rulings.OfType<Amendment>()
                    .Select(amendment => amendment.Rulebook)
                    .Prepend(index.Created.Rulebook)
                    .Index()
            )
            {
                documents[$"rulebooks/{index.Id}.{at + 1}.yaml"] = text;
            }
        }
        return new(manifest, (await Bundle.WriteAsync(path, manifest, events, documents, key)).Fingerprint());
    }

    public static Task<Verification> VerifyAsync(
        Bundle bundle,
        IReadOnlyList<Checkpoint> checkpoints,
        IWorkProgress progress,
        CancellationToken cancellation
    )
    {
        var manifest = bundle.Manifest;
        // A later checkpoint says nothing of a bundle that was made before it.
        if (checkpoints.FirstOrDefault(checkpoint => checkpoint.Position > manifest.Position) is { } later)
        {
            throw new RefusalException(
                $"The checkpoint is of position {later.Position}, and the bundle ends at {manifest.Position}. Use a checkpoint from before the bundle was made."
            );
        }

        return new Verifier(bundle.View(cancellation), progress).RunAsync(
            manifest.Scope,
            [.. checkpoints, new(manifest.Position, manifest.Hash, manifest.ExportedAt, bundle.Signature)]
        );
    }

    /// <summary>Notes the position of every event that is read through it.</summary>
    private sealed class NotingSource(IEventSource source) : IEventSource
    {
        public ConcurrentDictionary<long, bool> Positions { get; } = [];

        public async IAsyncEnumerable<RecordedEvent> ReadAsync(
            EventQuery query,
            long through,
            [EnumeratorCancellation] CancellationToken cancellation
        )
        {
            await foreach (var recorded in source.ReadAsync(query, through, cancellation))
            {
                Positions[recorded.Position] = true;
                yield return recorded;
            }
        }

        public async Task<RecordedEvent?> LastAsync(StreamRange range, long through, CancellationToken cancellation)
        {
            var last = await source.LastAsync(range, through, cancellation);
            if (last is not null)
                Positions[last.Position] = true;
            return last;
        }
    }
}
