using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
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
    /// <summary>
    /// For one index, the bundle holds its decisions and just the events that a replay of the period reads.
    /// </summary>
    public static async Task<Exported> ExportAsync(
        Reading reading,
        Scope scope,
        string path,
        SigningKey key,
        IWorkProgress progress
    )
    {
        reading.Actor.MustBeStaff("export evidence");
        CheckPeriod(scope);
        var indices = await reading.IndexOrAllAsync(scope.Index);
        await CheckHasPublishedDaysAsync(reading, scope);
        CheckFolderExists(path);

        var view = reading.View;
        var (headHash, fault) = await new Verifier(view, progress).CheckChainAsync(checkpoints: []);
        // The report that is signed comes from queries.
        fault ??= await LedgerAudit.CheckStreamsAsync(reading) ?? await LedgerAudit.CheckReadModelsAsync(reading);

        var replaySource = new TrackingSource(reading.Ledger.Source);
        if (fault is null && scope.Index is not null)
        {
            var trackedView = new LedgerView(replaySource, view.Position, view.Cancellation);
            var verifier = new Verifier(trackedView, progress);
            var replay = await verifier.ReplayAsync(scope);
            fault = replay.Fault ?? await verifier.JudgeVotesAsync(scope);
        }
        if (fault is not null)
            throw new RefusalException($"Nothing was written, because the ledger does not verify. {fault}");

        var manifest = new Manifest(
            LedgerSchema.Format,
            scope,
            view.Position,
            headHash,
            ExportedAt: reading.Ledger.Clock.GetCurrentInstant(),
            ExportedBy: reading.Actor.Name
        );
        var lines = ReadLines(view, scope, replaySource);
        var documents = await WriteDocumentsAsync(reading, manifest, indices);
        var signature = await Bundle.WriteAsync(path, manifest, lines, documents, key);
        return new Exported(manifest, signature.Fingerprint());
    }

    public static async Task<Verification> VerifyAsync(
        Bundle bundle,
        IReadOnlyList<Checkpoint> checkpoints,
        IWorkProgress progress,
        CancellationToken cancellation
    )
    {
        var manifest = bundle.Manifest;
        // A later checkpoint says nothing of a bundle that was made before it.
        var later = checkpoints.FirstOrDefault(checkpoint => checkpoint.Position > manifest.Position);
        if (later is not null)
        {
            throw new RefusalException(
                $"The checkpoint is of position {later.Position}, and the bundle ends at {manifest.Position}. "
                    + "Use a checkpoint from before the bundle was made."
            );
        }

        var view = bundle.View(cancellation);
        bool holdsLessHistory = manifest is { Format: 1, Scope.Index: not null };
        var verifier = new Verifier(view, progress)
        {
            FirstMonth = holdsLessHistory ? await FirstMonthHeldAsync(view) : null,
        };
        return await verifier.RunAsync(manifest.Scope, [.. checkpoints, bundle.Head]);
    }

    /// <summary>A bundle of one index holds only the months that the engine of its day read.</summary>
    private static async Task<LocalDate?> FirstMonthHeldAsync(LedgerView view)
    {
        var prices = await view.ListAsync(StreamRange.Under(Streams.FactsOf(FactKind.Prices)));
        var held = prices.Where(recorded => recorded.WithheldDigest is null);
        return held.Min(recorded => (LocalDate?)Streams.MonthOf(recorded.Stamp.Stream));
    }

    private static void CheckPeriod(Scope scope)
    {
        bool hasPeriod = scope.From is not null || scope.To is not null;
        if (hasPeriod && scope.Index is null)
            throw new RefusalException("A period goes with an index. Without one, the bundle is the whole ledger.");
        Reports.RequireInOrder(scope.From, scope.To);
    }

    private static async Task CheckHasPublishedDaysAsync(Reading reading, Scope scope)
    {
        if (scope.Index is null)
            return;
        var days = await reading.SummariesAsync(scope.Index, scope.From, scope.To);
        if (days.Count == 0)
        {
            throw new RefusalException(
                $"{scope.Index} has no published day in that period, so a bundle would prove nothing. "
                    + $"'indexledger levels {scope.Index}' shows its days."
            );
        }
    }

    private static void CheckFolderExists(string path)
    {
        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        if (folder is not null && !Directory.Exists(folder))
            throw new RefusalException($"There is no folder {folder} to write {Path.GetFileName(path)} in.");
    }

    private static async IAsyncEnumerable<BundleLine> ReadLines(
        LedgerView view,
        Scope scope,
        TrackingSource replaySource
    )
    {
        StreamRange[] neverWithheld = scope.Index is null
            ? [StreamRange.Everything]
            : [.. Streams.DecisionsOf(scope.Index), StreamRange.Under(Streams.Imports)];
        await foreach (var recorded in view.Read(new EventQuery(StreamRange.Everything)))
        {
            bool isIncluded =
                replaySource.WasRead(recorded.Position)
                || neverWithheld.Any(range => range.Contains(recorded.Stamp.Stream));
            yield return new BundleLine(recorded, IsWithheld: !isIncluded);
        }
    }

    /// <summary>The report and every version of each rulebook, by file name.</summary>
    private static async Task<Dictionary<string, string>> WriteDocumentsAsync(
        Reading reading,
        Manifest manifest,
        List<IndexRecord> indices
    )
    {
        Dictionary<string, string> documents = [];
        documents["report.html"] = await EvidenceReport.WriteAsync(reading, manifest, indices);
        foreach (var index in indices)
        {
            var amended = index.Rulings.OfType<Amendment>().Select(amendment => amendment.Rulebook);
            string[] rulebooks = [index.Created.Rulebook, .. amended];
            for (int version = 1; version <= rulebooks.Length; version++)
                documents[$"rulebooks/{index.Id}.{version}.yaml"] = rulebooks[version - 1];
        }
        return documents;
    }
}
