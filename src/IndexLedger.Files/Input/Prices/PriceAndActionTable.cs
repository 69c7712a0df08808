using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>A table of closes with columns of dividends and splits, or of those columns alone.</summary>
internal sealed class PriceAndActionTable(Table table)
{
    /// <summary>Half a unit in the sixth decimal.</summary>
    private const decimal RoundingErrorOfInverse = 0.0000005m;

    private readonly bool readsCloses = table.Options.Kind != FactKind.Actions;
    private readonly string? signInHeader = AdjustedCloses.FindSignInHeader(table.Header);

    /// <summary>The closes that the file neither shows to be as traded nor lets be rebuilt.</summary>
    private readonly List<CloseTally> unsettledCloses = [];

    /// <summary>The first split among those closes that shows them to be adjusted, in words.</summary>
    private string? signInCloses;

    private int dividendCount;
    private int splitCount;

    public static void Read(Table table) => new PriceAndActionTable(table).ReadFacts();

    private void ReadFacts()
    {
        foreach (var (id, bars) in ReadBarsById())
        {
            var history = new PriceHistory(id, bars);
            AddFacts(readsCloses ? RestoreAsTraded(history) : history);
        }
        string dividends = Words.Count(dividendCount, "dividend");
        string splits = Words.Count(splitCount, "split");
        table.Log.Note($"{dividends} and {splits} become actions");
        AdjustedCloses.RecordTerms(table, unsettledCloses, signInHeader ?? signInCloses);
    }

    private Dictionary<string, List<Bar>> ReadBarsById()
    {
        var header = table.Header;
        var cells = table.Cells;
        var readId = table.TakeIdReader();
        int dateColumn = header.Take("date");
        int dividendColumn = header.Take("dividend");
        int splitColumn = header.Take("split");
        int closeColumn = readsCloses ? PriceTable.TakeCloseColumn(header) : Header.NoColumn;
        int volumeColumn = readsCloses ? header.Take("volume") : Header.NoColumn;
        string expectedContent = readsCloses ? "close" : "action";

        Dictionary<string, List<Bar>> barsById = [];
        while (cells.MoveNext())
        {
            var bar = new Bar(
                Date: cells.ReadDate(dateColumn),
                Close: cells.ReadPacked(closeColumn, NumberRange.Positive),
                Volume: cells.ReadPacked(volumeColumn, NumberRange.Volume),
                Dividend: cells.ReadOptionalNumber(dividendColumn, NumberRange.NotNegative) ?? 0,
                SplitRatio: ReadSplitRatio(splitColumn),
                Line: cells.Line
            );
            string id = readId();
            if (cells.IsRowBad)
                continue;
            if (!bar.HasClose && !bar.HasDividend && !bar.HasSplit)
                cells.SetRowAside($"no {expectedContent} for {id} on {bar.Date:R}");
            else if (barsById.TryGetValue(id, out var bars))
                bars.Add(bar);
            else
                barsById[id] = [bar];
        }
        return barsById;
    }

    /// <returns>1 where there is no split, which a vendor may write as 0.</returns>
    private decimal ReadSplitRatio(int column)
    {
        decimal ratio = table.Cells.ReadOptionalSplitRatio(column, NumberRange.NotNegative) ?? 0;
        if (ratio == 0)
            return 1;

        // Some vendors keep the inverse to six decimals, and give seven for one as 7.000007.
        decimal wholeRatio = Math.Round(ratio);
        if (wholeRatio < 2 || wholeRatio == ratio)
            return ratio;
        decimal tolerance = wholeRatio * wholeRatio * RoundingErrorOfInverse;
        if (Math.Abs(ratio - wholeRatio) > tolerance)
            return ratio;
        table.Log.Note($"the split ratio {ratio} is taken as {wholeRatio}");
        return wholeRatio;
    }

    /// <summary>
    /// The history as traded, where the file shows that or lets it be rebuilt. Otherwise it is left for the user to
    /// settle.
    /// </summary>
    private PriceHistory RestoreAsTraded(PriceHistory history)
    {
        var header = table.Header;
        // A lone wrong split among right ones is for the data checks.
        bool jumpsAtASplit = history.JumpsAtASplit();
        var splitWithoutJump = jumpsAtASplit ? null : history.FindSplitWithoutJump();
        bool hasTradedColumn = signInHeader is null && header.Has("close", "adj_close", "split");
        if (jumpsAtASplit || (hasTradedColumn && splitWithoutJump is null))
        {
            table.Log.Note("the closes are as traded");
            return history;
        }

        var tally = history.TallyCloses();
        bool looksAdjusted =
            splitWithoutJump is not null || signInHeader is not null || tally.FindSignOfAdjustment() is not null;
        if (looksAdjusted && TryRebuild(history) is { } rebuilt)
            return rebuilt;

        if (splitWithoutJump is { } date)
            signInCloses ??= $"the close of {history.Id} does not jump at its split on {date:R}";
        unsettledCloses.Add(tally);
        bool isStatedAdjusted = table.Options.Closes is CloseTerms.SplitAdjusted or CloseTerms.Adjusted;
        return isStatedAdjusted ? history.WithDividendsAsPaid() : history;
    }

    private PriceHistory? TryRebuild(PriceHistory history)
    {
        if (!table.Header.Has("split"))
            return null;
        var rebuilt = history.RebuildAsTraded(trustsRecentCloses: AdjustedCloses.IsFromYfinance(table.Header));
        if (rebuilt is null)
            return null;
        table.Log.Note(
            "the closes were adjusted: the traded closes, volumes and dividends are rebuilt from the file's own "
                + "dividends and splits, taking it to reach the day of its download"
        );
        return rebuilt;
    }

    private void AddFacts(PriceHistory history)
    {
        foreach (var bar in history.Bars)
        {
            if (bar.HasClose)
                table.Facts.AddClose(bar.Date, history.Id, bar.Close, bar.Volume, bar.Line);
            if (bar.HasDividend)
            {
                var dividend = new CorporateAction(bar.Date, history.Id, ActionType.Dividend, Amount: bar.Dividend);
                table.Facts.Add(dividend, bar.Line);
                dividendCount++;
            }
            if (bar.HasSplit)
            {
                var split = new CorporateAction(bar.Date, history.Id, ActionType.Split, Ratio: bar.SplitRatio);
                table.Facts.Add(split, bar.Line);
                splitCount++;
            }
        }
    }
}
