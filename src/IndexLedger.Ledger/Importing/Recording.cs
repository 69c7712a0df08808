using IndexLedger.Engine;
using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Recalculation;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Importing;

/// <summary>Decides whether some changes to the facts may be recorded, and what must follow from them.</summary>
internal sealed class Recording(Actor actor, IReadOnlyList<FileRead> files, string? reason, bool dryRun, IClock clock)
{
    private const int MostShown = 50;

    public bool HasReason => !string.IsNullOrWhiteSpace(reason);

    public async Task<Decision<ImportResult>> DecideAsync(
        FactChanges changes,
        IReadOnlyList<Finding> findings,
        LedgerView view
    )
    {
        var result = new ImportResult(
            files,
            changes.Added.Count,
            changes.Unchanged,
            [.. changes.Corrections, .. changes.Completions],
            []
        )
        {
            Findings = findings,
        };
        if (changes.IsEmpty)
            return new(result, []);
        var events = changes.ToEvents(view, files, HasReason ? reason : null);
        if (dryRun)
            return new(result with { WouldOpen = await PreviewAsync() }, []);

        var first = changes.FirstEffect;
        List<StreamRange> watches =
        [
            .. events.Skip(1).Select(pending => StreamRange.Only(pending.Stream)).Distinct(),
            StreamRange.Under(Streams.Imports),
        ];
        if (HasReason)
            return new(result, events) { Watches = watches, Messages = [new AssessCorrections()] };

        if (changes.Corrections.Count > 0)
        {
            throw NeedsReason(
                $"the input differs from the ledger in {Words.Count(changes.Corrections.Count, "fact")}",
                changes.Corrections.Select(correction => correction.Describe())
            );
        }

        if (
            first != Dates.End
            && (await PreviewAsync()).FindAll(record =>
                record.Assessment?.Positions.Any(position => position > view.Position) == true
            )
                is [_, ..] cases
        )
        {
            throw NeedsReason(
                "the input comes late, and changes published numbers",
                cases.Select(record =>
                    $"{record.Index} from {record.Assessment?.First:R}, by up to {record.Assessment?.MaxImpactBp:0.##} bp: {record.Summary}"
                )
            );
        }
        // A day published meanwhile would make these facts late after all.
        return new(result, events)
        {
            Watches = [.. watches, StreamRange.Under(Streams.AllDays)],
            ConflictsWith = recorded =>
                recorded.Stamp.Basis is null
                || (recorded.Is<LevelPublished>() && ((LevelPublished)recorded.Data).Date >= first),
        };

        Task<List<CaseRecord>> PreviewAsync() =>
            ImpactPreview.OfAsync(view, events, actor.Name, clock.GetCurrentInstant());
    }

    private static RefusalException NeedsReason(string because, IEnumerable<string> lines) =>
        new(
            $"Nothing was recorded: {because}. To record that as a correction, give --reason; --dry-run shows the impact.\n"
                + string.Join("\n", lines.Take(MostShown).Select(line => $"  {line}"))
        );
}
