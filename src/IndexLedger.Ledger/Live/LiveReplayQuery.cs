using IndexLedger.Engine;
using IndexLedger.Engine.Live;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Live;

/// <summary>Works out each live level of a day again, from the ledger as it stood when that level was made.</summary>
internal sealed record LiveReplayQuery(string Index, LocalDate? On = null) : IndexQuery(Index)
{
    private const string Agrees = "agrees";

    public static int CountDifferences(Report report) =>
        report.Rows.Count(row => row[report.ColumnOf(Agrees)] is false);

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        reading.Actor.MustBeStaff("replay live levels");
        var date = On ?? await SentLevel.LiveDayAsync(reading, index);
        var view = reading.View.WithEmptyCache();
        var replay = new Replayer(view);
        List<(SentLevel Sent, LiveValue? Replayed)> rows = [];
        foreach (var sent in await SentLevel.ReadAsync(view, Index, date))
            rows.Add((sent, await replay.ValueAsync(sent)));

        var report = Report.Of(
            $"{Index}: live levels of {date:R}, replayed",
            rows,
            ("date", Show.Hidden, _ => date),
            ("time", Show.Text, row => row.Sent.Time),
            ("level", Show.Level, row => row.Sent.Value.Level),
            ("replayed_level", Show.Level, row => row.Replayed?.Level),
            ("status", Show.Text, row => Words.Name(row.Sent.Value.Status)),
            ("replayed_status", Show.Text, row => row.Replayed is { } value ? Words.Name(value.Status) : null),
            (Agrees, Show.Text, row => row.Replayed == row.Sent.Value),
            ("position", Show.Text, row => row.Sent.Position),
            ("baskets_position", Show.Hidden, row => row.Sent.BasketsAt),
            ("ticks_position", Show.Hidden, row => row.Sent.TicksAt)
        );
        string verdict = $"Replayed {Words.Count(rows.Count, "level")}; differences: {CountDifferences(report)}.";
        return report with { Notes = [verdict] };
    }

    /// <summary>Goes on from one level to the next where it can, so that a day's ticks are read once.</summary>
    private sealed class Replayer(LedgerView view)
    {
        private SentLevel? last;
        private TickFollower? ticks;
        private LiveBasket? basket;

        public async Task<LiveValue?> ValueAsync(SentLevel sent)
        {
            if (sent.TicksAt < last?.TicksAt || sent.Time < last?.Time)
                (last, ticks) = (null, null);
            if (sent.BasketsAt != last?.BasketsAt)
                await OpenAsync(sent);
            last = sent;
            if (ticks is null || basket is null)
                return null;
            await ticks.CatchUpAsync(view.At(sent.TicksAt), sent.Time);
            return basket.At(sent.Time);
        }

        private async Task OpenAsync(SentLevel sent)
        {
            basket = null;
            if (await Opener.OpenAsync(view.At(sent.BasketsAt), sent.Index, sent.Date) is not { } open)
                return;
            if (ticks is null || !ticks.Covers([open]))
                ticks = new TickFollower([open]);
            basket = new LiveBasket(open, ticks.Tape);
        }
    }
}
