using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>A break between a tied index and its series.</summary>
public sealed record TiedBreak(string Index, string Series, LocalDate Date, string Text);

internal static class RecentBreaks
{
    private const int Days = 7;

    /// <summary>Those of the week through each tied index's last day, the latest first.</summary>
    public static async Task<List<TiedBreak>> ListAsync(
        Reading reading,
        IEnumerable<(string Index, LocalDate Through)> indices
    )
    {
        List<TiedBreak> all = [];
        foreach (var (index, through) in indices)
        {
            if (await IndexTied.FindAsync(reading.View, index) is not { } tie)
                continue;

            var from = LocalDate.Max(tie.Date, through.PlusDays(1 - Days));
            var theirs = (await ImportedLevels.LoadAsync(reading.View)).Of(tie.Series);
            var ours = from <= through ? await reading.SummariesAsync(index, from, through) : [];
            if (!ours.Exists(day => theirs.ContainsKey(day.Date) && tie.Return.Of(day.Levels) > 0))
                continue;

            var query = new CompareQuery(index, tie.Series)
            {
                Return = tie.Return,
                ToleranceBp = tie.ToleranceBp,
                From = from,
                To = through,
            };
            var comparison = await query.RunAsync(reading);
            all.AddRange(comparison.Breaks.Select(found => new TiedBreak(index, tie.Series, found.Date, found.Text)));
        }

        return [.. all.OrderByDescending(found => found.Date)];
    }
}
