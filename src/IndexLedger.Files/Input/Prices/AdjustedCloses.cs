using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Settles whether a vendor's closes are as traded. Actions applied to adjusted closes give a wrong index that looks right.</summary>
internal static class AdjustedCloses
{
    public static bool IsYfinance(Header header) => header.HasKeys("dividends", "stocksplits");

    /// <summary>Why the columns alone say that the closes are adjusted; null where they do not.</summary>
    public static string? ByLayout(Header header)
    {
        int close = header.Find("close"),
            adjusted = header.Find("adj_close");
        if (close < 0 && adjusted < 0)
            return null;
        string label = header.Label(close < 0 ? adjusted : close),
            key = ColumnNames.KeyOf(label);
        if (key.Contains("unadj", StringComparison.Ordinal) || key == "rawclose")
            return null;
        if (key.Contains("adj", StringComparison.Ordinal))
            return $"they come from the column {label}";
        if (IsYfinance(header))
            return "yfinance adjusts its closes, and undoing the file's own dividends and splits does not give traded prices, so it may stop before its download";
        // Until 2017 Yahoo put Adj Close last, and left Close as traded.
        if (
            adjusted >= 0
            && header.Label(adjusted).StartsWith("Adj Close", StringComparison.OrdinalIgnoreCase)
            && adjusted < header.Find("volume")
            && !header.Has("split")
        )
        {
            return "Yahoo adjusts Close for splits";
        }

        if (key == "closelast" && !header.Has("id"))
            return "Nasdaq adjusts its historical quotes for splits";
        if (header.HasKeys("price", "vol", "changepct"))
            return "Investing.com adjusts its prices for splits";
        return header.HasKeys("per", "openint") ? "Stooq adjusts its closes for splits and dividends" : null;
    }

    /// <summary>Records the terms of closes that their file does not prove to be as traded.</summary>
    /// <param name="reason">Why they are adjusted, if that is known already.</param>
    public static void Settle(Table table, IEnumerable<CloseTally> all, string? reason)
    {
        var tallies = all.Where(tally => tally.Count > 0).ToList();
        if (tallies.Count == 0 || table.Log.HasProblems)
            return;
        reason ??= tallies.Select(tally => tally.Oddity).FirstOrDefault(oddity => oddity is not null);
        var terms = table.Options.Closes
            ?? (
                reason is null
                    ? CloseTerms.Unstated
                    : throw new TableException(
                        $"the closes look adjusted: {reason}. An index needs closes as traded. Import those, or say what these are, so that no action is applied to them twice: "
                            + "--closes split-adjusted, --closes adjusted (for splits and dividends), or --closes traded if no action has changed them."
                    )
            );
        // The column beside it is the one that is adjusted for dividends.
        if (
            terms == CloseTerms.Adjusted
            && table.Header.Has("close", "adj_close")
            && table.Header.Find("close") != table.Header.Find("adj_close")
        )
        {
            terms = CloseTerms.SplitAdjusted;
        }

        // No ex-date lies within one day's closes.
        foreach (var tally in tallies.Where(tally => terms != CloseTerms.Unstated || tally.First < tally.Last))
            table.Facts.AddSpan(tally.Id, terms, tally.First, tally.Last);
        table.Log.Note(
            terms switch
            {
                CloseTerms.Unstated =>
                    "the closes are taken as traded, which the file does not say (--closes states it)",
                CloseTerms.Traded => "the closes are as traded, as --closes says",
                CloseTerms.SplitAdjusted =>
                    "the closes are recorded as adjusted for splits, so splits of these days will not be applied",
                _ =>
                    "the closes are recorded as adjusted for splits and dividends, so actions of these days will not be applied",
            }
        );
    }
}
