using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Tables with a row for each security and day, of many securities or of one.</summary>
internal static class PriceTable
{
    public static void Read(Table table)
    {
        var header = table.Header;
        bool hasActions = header.Has("dividend") || header.Has("split");
        // Our own columns are as traded by definition. The bars of a vendor's download may be anything.
        bool isOurs =
            header.Has("id", "close")
            && ColumnNames.KeyOf(header.Label(header.Find("close"))) == "close"
            && !header.HasKeys("open")
            && !header.Has("adj_close");
        if (hasActions)
            ReadWithActions(table);
        else
            ReadCloses(table, isTallied: !isOurs || table.Options.Closes is not null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadCloses(Table table, bool isTallied)
    {
        var (header, cells, facts, id) = (table.Header, table.Cells, table.Facts, table.Ids());
        var (date, close, volume) = (header["date"], CloseColumn(header), header["volume"]);
        header.RefuseSlips();
        Dictionary<string, CloseTally> tallies = [];
        while (cells.Next())
        {
            var row = (
                Date: cells.Date(date),
                Id: id(),
                Close: cells.Packed(close, Allowed.Positive),
                Volume: cells.Packed(volume, Allowed.Quantity)
            );
            if (cells.IsBad)
                continue;
            if (row.Close.IsMissing)
            {
                cells.SetAside($"no close for {row.Id} on {row.Date:R}");
                continue;
            }
            facts.AddClose(row.Date, row.Id, row.Close, row.Volume, cells.Line);
            if (isTallied)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(tallies, row.Id, out _) ??= new(row.Id)).Add(
                    row.Date,
                    row.Close,
                    row.Volume
                );
            }
        }
        AdjustedCloses.Settle(table, tallies.Values, AdjustedCloses.ByLayout(header));
    }

    private static void ReadWithActions(Table table)
    {
        var (header, cells, id) = (table.Header, table.Cells, table.Ids());
        bool wantsCloses = table.Options.Kind != FactKind.Actions;
        var (date, dividend, split) = (header["date"], header["dividend"], header["split"]);
        var (close, volume) = wantsCloses ? (CloseColumn(header), header["volume"]) : (-1, -1);
        Dictionary<string, List<Bar>> bars = [];
        while (cells.Next())
        {
            var bar = new Bar(
                cells.Date(date),
                cells.Packed(close, Allowed.Positive),
                cells.Packed(volume, Allowed.Quantity),
                cells.OptionalNumber(dividend, Allowed.NotNegative) ?? 0,
                RatioOf(cells.OptionalSplit(split, Allowed.NotNegative) ?? 0, table.Log),
                cells.Line
            );
            string security = id();
            if (cells.IsBad)
                continue;
            if (bar is { Close.IsMissing: true, Dividend: 0, Split: 1 })
                cells.SetAside($"no {(wantsCloses ? "close" : "action")} for {security} on {bar.Date:R}");
            else
                (CollectionsMarshal.GetValueRefOrAddDefault(bars, security, out _) ??= []).Add(bar);
        }

        List<CloseTally> unsettled = [];
        var (reason, dividends, splits) = (AdjustedCloses.ByLayout(header), 0, 0);
        foreach (var (security, rows) in bars)
        {
            var history = new PriceHistory(security, rows);
            if (wantsCloses)
                history = Traded(table, history, unsettled, ref reason);
            foreach (var bar in history.Bars)
            {
                if (!bar.Close.IsMissing)
                    table.Facts.AddClose(bar.Date, security, bar.Close, bar.Volume, bar.Line);
                if (bar.Dividend != 0)
                {
                    table.Facts.Add(
                        new CorporateAction(bar.Date, security, ActionType.Dividend, Amount: bar.Dividend),
                        bar.Line
                    );
                }

                if (bar.Split != 1)
                {
                    table.Facts.Add(
                        new CorporateAction(bar.Date, security, ActionType.Split, Ratio: bar.Split),
                        bar.Line
                    );
                }

                (dividends, splits) = (dividends + Math.Sign(bar.Dividend), splits + (bar.Split == 1 ? 0 : 1));
            }
        }
        table.Log.Note($"{Words.Count(dividends, "dividend")} and {Words.Count(splits, "split")} become actions");
        AdjustedCloses.Settle(table, unsettled, reason);
    }

    /// <summary>The history as traded, where the file shows that or lets it be rebuilt. Otherwise it is left for the user to settle.</summary>
    private static PriceHistory Traded(
        Table table,
        PriceHistory history,
        List<CloseTally> unsettled,
        ref string? reason
    )
    {
        var (header, tally, layout) = (table.Header, history.Tally(), AdjustedCloses.ByLayout(table.Header));
        var smooth = history.SplitWithoutJump();
        if (
            smooth is null
            && (history.JumpsAtASplit() || (layout is null && header.Has("close", "adj_close", "split")))
        )
        {
            table.Log.Note("the closes are as traded");
            return history;
        }
        if (
            (smooth is not null || layout is not null || tally.Oddity is not null)
            && header.Has("split")
            && history.Rebuilt(trustsRecentCloses: AdjustedCloses.IsYfinance(header)) is { } rebuilt
        )
        {
            table.Log.Note(
                "the closes were adjusted: the traded closes, volumes and dividends are rebuilt from the file's own dividends and splits, taking it to reach the day of its download"
            );
            return rebuilt;
        }
        if (smooth is { } date)
            reason ??= $"the close of {tally.Id} does not jump at its split on {date:R}";
        unsettled.Add(tally);
        return table.Options.Closes >= CloseTerms.SplitAdjusted ? history.WithDividendsAsPaid() : history;
    }

    private static decimal RatioOf(decimal given, TableLog log)
    {
        if (given == 0)
            return 1;
        // Some vendors keep the inverse to six decimals, and give seven for one as 7.000007.
        decimal whole = Math.Round(given);
        if (whole < 2 || whole == given || Math.Abs(given - whole) > whole * whole * 0.0000005m)
            return given;
        log.Note($"the split ratio {given} is taken as {whole}");
        return whole;
    }

    private static int CloseColumn(Header header) => header[header.Has("close") ? "close" : "adj_close"];
}
