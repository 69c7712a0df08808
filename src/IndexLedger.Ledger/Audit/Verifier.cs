using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Audit;

/// <summary>The first event that is not as it should be.</summary>
public sealed record Fault(long Position, string Cause)
{
    public override string ToString() => $"Event {Position}: {Cause}";
}

/// <param name="OtherEngine">Transactions of an earlier engine version that this one does not reproduce, each with its first difference.</param>
public sealed record Verification(
    long Events,
    long Determinations,
    string HeadHash,
    Fault? Fault,
    IReadOnlyList<Fault> OtherEngine
)
{
    public string Summary() =>
        Fault is not null
            ? $"Verification failed. {Fault}"
            : $"Verified: the hash chain of {Words.Count(Events, "event")}, and a replay of {Words.Count(Determinations, "determination")}"
                + $"{(OtherEngine.Count > 0 ? $", except {Words.Count(OtherEngine.Count, "transaction")} of another engine version" : "")}. Head: {HeadHash}";
}

/// <summary>Which published days to replay.</summary>
/// <param name="Index">Null for all.</param>
public sealed record Scope(string? Index = null, LocalDate? From = null, LocalDate? To = null)
{
    internal StreamRange[] Ranges =>
        Index is null
            ? [StreamRange.Under(Streams.AllDays), StreamRange.Under(Streams.AllReviews)]
            :
            [
                StreamRange.Months(Streams.Days(Index), From ?? Dates.Beginning, To ?? Dates.End),
                StreamRange.Months(Streams.Reviews(Index), From ?? Dates.Beginning, To ?? Dates.End),
            ];
}

/// <summary>Checks the hash chain, then works out every determination again from the ledger as it stood when that was made.</summary>
public sealed class Verifier(LedgerView view, IWorkProgress progress)
{
    /// <summary>The latest version that exists. What an earlier one made need not be reproduced.</summary>
    internal int EngineVersion { get; init; } = Calculator.EngineVersion;

    /// <param name="checkpoints">Heads of the chain that were kept outside the ledger.</param>
    public async Task<Verification> RunAsync(Scope scope, IReadOnlyList<Checkpoint> checkpoints)
    {
        var (hash, fault) = await CheckChainAsync(checkpoints);
        return fault is null
            ? await ReplayAsync(scope, yearsAhead: scope.Index is null ? 5 : 0) with
            {
                HeadHash = hash,
            }
            : new(view.Position, 0, hash, fault, []);
    }

    public async Task<(string Hash, Fault? Fault)> CheckChainAsync(IReadOnlyList<Checkpoint> checkpoints)
    {
        string hash = HashChain.Start;
        Stamp? last = null;
        await foreach (var recorded in view.Read(new(StreamRange.Everything)))
        {
            var stamp = recorded.Stamp;
            long expected = (last?.Position ?? 0) + 1;
            if (stamp.Position != expected)
                return (hash, new(expected, $"it is missing; the next event is {stamp.Position}."));
            if ((hash = HashChain.Next(hash, stamp, recorded.Digest())) != recorded.Hash)
            {
                return (
                    hash,
                    new(
                        expected,
                        $"its hash does not match. This {stamp.Type} in {stamp.Stream} was changed, moved or put in afterwards."
                    )
                );
            }

            if (checkpoints.Any(checkpoint => checkpoint.Position == expected && checkpoint.Hash != hash))
            {
                return (
                    hash,
                    new(
                        expected,
                        "its hash is not the one in the checkpoint. The chain was rewritten at or before this event."
                    )
                );
            }

            last = stamp;
            if (expected % 1000 == 0)
                progress.Report("hash chain", expected, view.Position);
        }
        progress.Report("hash chain", 1, 1);
        long head = last?.Position ?? 0,
            reached = checkpoints
                .Select(checkpoint => checkpoint.Position)
                .Append(last?.Commit ?? 0)
                .Append(view.Position)
                .Max();
        return (
            hash,
            reached > head
                ? new(head + 1, $"it is missing. The ledger once reached position {reached}, so its tail was cut off.")
                : null
        );
    }

    /// <param name="yearsAhead">How much more market to load than one transaction needs.</param>
    internal async Task<Verification> ReplayAsync(Scope scope, int yearsAhead)
    {
        using var markets = new Markets { YearsAhead = yearsAhead };
        List<Fault> otherEngine = [];
        long count = 0;
        await foreach (var commit in view.Read(new(scope.Ranges)).ByCommit())
        {
            if (
                commit.Find(recorded =>
                    recorded.Stamp.Basis?.Engine is { } named && (named < 1 || named > EngineVersion)
                ) is
                { } unknown
            )
            {
                return new(
                    view.Position,
                    count,
                    "",
                    new(
                        unknown.Position,
                        $"it names engine version {unknown.Stamp.Basis?.Engine}, and the latest that this program knows is {EngineVersion}. "
                            + "If a newer release made it, verify with that one."
                    ),
                    otherEngine
                );
            }
            if (await CheckAsync(commit, scope, markets) is { } fault)
            {
                int? engine = commit[0].Stamp.Basis?.Engine;
                if (engine is null || engine == EngineVersion)
                    return new(view.Position, count, "", fault, otherEngine);
                otherEngine.Add(
                    fault with
                    {
                        Cause = $"made by engine version {engine}, and this is version {EngineVersion}. {fault.Cause}",
                    }
                );
            }
            count += commit.Count;
            progress.Report("replay", commit[^1].Position, view.Position);
        }
        return new(view.Position, count, "", null, otherEngine);
    }

    private async Task<Fault?> CheckAsync(List<RecordedEvent> commit, Scope scope, Markets markets)
    {
        var first = commit[0];
        if (first.Stamp.Basis is not { } basis || basis.Facts >= first.Position)
            return new(first.Position, "it does not name an earlier position for its facts.");
        string id = Streams.IndexOf(first.Stamp.Stream);
        Queue<PendingEvent> expected;
        try
        {
            var then = view.At(basis.Facts);
            var publisher = new Publisher(then, await IndexRecord.GetAsync(then, id), markets);
            var days = basis.Case is { } number
                ? await RestatedAsync(then, publisher, Streams.Case(id, number), first.Stamp.Commit)
                : (await publisher.NextAsync(commit.Max(recorded => ((Determination)recorded.Data).Date))).Run.Days;
            expected = new(
                publisher
                    .ToEvents(days, basis.Case)
                    .Where(pending => scope.Ranges.Any(range => range.Contains(pending.Stream)))
                    .GroupBy(pending => pending.Stream)
                    .SelectMany(stream => stream)
            );
        }
        catch (RefusalException stop)
        {
            return new(first.Position, $"it cannot be replayed. {stop.Message}");
        }

        foreach (var recorded in commit)
        {
            string what = $"this {recorded.Stamp.Type} of {id} on {((Determination)recorded.Data).Date:R}";
            if (!expected.TryDequeue(out var replayed))
                return new(recorded.Position, $"the replay does not give {what}.");
            if (
                (replayed.Stream, replayed.Type, replayed.Basis)
                != (
                    recorded.Stamp.Stream,
                    recorded.Stamp.Type,
                    recorded.Stamp.Basis is { } own ? own with { Engine = Calculator.EngineVersion } : null
                )
            )
            {
                return new(
                    recorded.Position,
                    $"in place of {what}, the replay gives a {replayed.Type} in {replayed.Stream}, by rulebook version {replayed.Basis?.Rulebook}."
                );
            }

            if (JsonComparison.FirstDifference(recorded.Payload, EventTypes.Serialize(replayed.Data)) is { } difference)
                return new(recorded.Position, $"in {what}, {difference}.");
        }
        return expected.TryPeek(out var more)
            ? new(commit[^1].Position, $"the replay gives a {more.Type} of {id} after it, which the ledger lacks.")
            : null;
    }

    private async Task<IEnumerable<IndexDay>> RestatedAsync(
        LedgerView then,
        Publisher publisher,
        string caseStream,
        long commit
    )
    {
        var closing = (await view.ListAsync(StreamRange.Only(caseStream))).Find(recorded =>
            recorded.Stamp.Commit == commit && recorded.Is<CaseClosed>()
        );
        var (from, through, rerunReviews) = (closing?.Data as CaseClosed)?.Restatement
            ?? throw new RefusalException("No case was closed to restate it.");
        var replay = await Replay.LoadAsync(then, Streams.IndexOf(caseStream), from, through);
        return replay.Restated(await replay.RunAsync(publisher, rerunReviews));
    }
}
