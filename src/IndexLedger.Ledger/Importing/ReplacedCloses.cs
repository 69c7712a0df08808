using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Importing;

/// <summary>Keeps the record of adjusted closes true when they are replaced. Left standing over traded closes, it would keep their actions from being applied.</summary>
internal static class ReplacedCloses
{
    /// <summary>The withdrawals of the spans whose closes the import replaces by closes on other terms.</summary>
    /// <exception cref="RefusalException">Where it would leave closes on two different terms within one span.</exception>
    public static async Task<List<Correction>> EndedSpansAsync(
        FactSet given,
        IReadOnlyList<Correction> corrections,
        LedgerView view
    )
    {
        var corrected = corrections
            .Where(correction => correction is { Was: Close was, Now: Close now } && was.Price != now.Price)
            .ToLookup(correction => correction.Was.Key().Subject, correction => correction.Was.Date);
        var stated = given.Others.OfType<CloseSpan>().ToLookup(span => span.Id);
        if (corrected.Count + stated.Count == 0)
            return [];

        List<Correction> ended = [];
        await foreach (
            var (fact, position) in FactChanges
                .KnownByStreamAsync(view, Markets.StreamsOf(FactKind.Adjustments))
                .SelectMany(stream => stream.Known.Values)
        )
        {
            if (fact is not CloseSpan span || !span.IsAdjusted())
                continue;
            var overlapping = stated[span.Id]
                .Where(other => other.Date <= span.Through && span.Date <= other.Through && other.Terms != span.Terms)
                .ToList();
            bool changesCloses = corrected[span.Id]
                .Any(date =>
                    span.Date <= date
                    && date <= span.Through
                    && !stated[span.Id]
                        .Any(other => other.Terms == span.Terms && other.Date <= date && date <= other.Through)
                );
            if (!changesCloses && overlapping.TrueForAll(other => other.Terms == CloseTerms.Unstated))
                continue;

            // Closes in our own columns come with no span, and are as traded.
            bool isWhole =
                overlapping.Count == 0
                    ? Gives(span.Date) && Gives(span.Through) && corrected[span.Id].Contains(span.Date)
                    : overlapping.Exists(other =>
                        other.Terms != CloseTerms.Unstated && other.Date <= span.Date && span.Through <= other.Through
                    );
            if (!isWhole)
            {
                throw new RefusalException(
                    $"Nothing was recorded: the closes of {span.Id} from {span.Date:R} through {span.Through:R} are recorded as {span.Statement()}, and the input is not. "
                        + $"Give --closes {Words.Name(span.Terms).Replace('_', '-')} if it is on the same terms, or replace all of those closes, with --closes traded."
                );
            }
            if (!overlapping.Exists(other => other.Key() == span.Key()))
                ended.Add(new(span, null, position));

            bool Gives(LocalDate date) => given.Prices.Any(batch => batch.Date == date && batch.Ids.Contains(span.Id));
        }
        return ended;
    }
}
