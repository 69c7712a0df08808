using System.Text.RegularExpressions;

namespace IndexLedger.Files.Input;

/// <summary>What vendors and spreadsheets call each column.</summary>
internal static partial class ColumnNames
{
    // The better name first: of a file with both id and ticker, the id is the id.
    private static readonly Dictionary<string, string[]> Synonyms = new (string Name, string Keys)[]
    {
        (
            "id",
            "id securityid ticker symbol tickersymbol code ric secid permno instrument isin sedol cusip figi identifier stock security"
        ),
        ("name", "name securityname companyname company security holding holdingname description"),
        (
            "date",
            "date dates tradedate tradingdate pricedate asofdate asof effectivedate observationdate day datetime timestamp time datum fecha"
        ),
        ("time", "time timestamp datetime date dates"),
        (
            "close",
            "closeunadj unadjustedclose unadjclose rawclose close closeprice closingprice closelast pxlast last lastprice price px prc"
        ),
        ("adj_close", "adjclose adjustedclose closeadj closeadjusted adjustedprice adjprice"),
        ("volume", "volume vol pxvolume totalvolume"),
        ("dividend", "dividend dividends dividendamount divcash exdividend cashdividend"),
        ("split", "split splits stocksplits splitratio splitfactor splitcoefficient"),
        ("ex_date", "exdate exdividenddate exdivdate"),
        ("type", "type actiontype action eventtype event"),
        ("amount", "amount cashamount dividendamount"),
        ("ratio", "ratio splitratio"),
        ("price", "price subscriptionprice"),
        ("other", "other otherid"),
        ("announced", "announced announcementdate declareddate declarationdate"),
        ("currency", "currency ccy localcurrency"),
        ("shares", "shares sharesoutstanding outstandingshares totalshares sharecount"),
        ("float", "float freefloat floatfactor iwf"),
        ("universe", "universe indexname indexid"),
        ("added", "added dateadded startdate start from"),
        ("removed", "removed dateremoved enddate end to"),
        ("from", "from validfrom"),
        ("through", "through to"),
        ("sector", "sector gicssector"),
        ("country", "country countrycode"),
        ("rate", "rate withholdingrate taxrate"),
        ("value", "value rate"),
        ("position", "weight weighting marketvalue sharesheld quantity portfolioweight"),
        ("asset_class", "assetclass assettype securitytype"),
        ("per_usd", "perusd"),
        ("forward_1m", "forward1m"),
        ("series", "series seriesid"),
        ("calendar", "calendar"),
        ("reason", "reason"),
        ("action_id", "actionid"),
        ("exchange", "exchange"),
        ("issuer", "issuer"),
    }.ToDictionary(entry => entry.Name, entry => entry.Keys.Split(' '));

    private static readonly string[] MayBeInPercent = ["float", "rate", "value", "position"];

    /// <summary>A label without case, spaces, punctuation or a currency in brackets: "Close (USD)" gives close, and "Rate %" ratepct.</summary>
    public static string KeyOf(string label) =>
        string.Concat(CurrencyInBrackets().Replace(label, "").Replace("%", "pct").Where(char.IsLetterOrDigit))
            .ToLowerInvariant();

    public static IEnumerable<string> KeysOf(string name) =>
        Synonyms.GetValueOrDefault(name, [KeyOf(name)]) is var keys && MayBeInPercent.Contains(name)
            ? keys.SelectMany(key => new[] { key, $"{key}pct" })
            : keys;

    public static bool IsOurs(string label) => Synonyms.Keys.Any(name => KeyOf(name) == KeyOf(label));

    /// <summary>Whether one slip of the finger turns one into the other: a letter more, fewer or wrong, or two swapped.</summary>
    public static bool IsSlipFor(string key, string meant)
    {
        if (key == meant || meant.Length < 5)
            return false;
        int start = key.AsSpan().CommonPrefixLength(meant),
            end = 0;
        while (end < Math.Min(key.Length, meant.Length) - start && key[^(end + 1)] == meant[^(end + 1)])
            end++;
        var (written, right) = (key[start..^end], meant[start..^end]);
        return (written.Length <= 1 && right.Length <= 1) || (written is [var a, var b] && right == $"{b}{a}");
    }

    [GeneratedRegex(
        @"\s*[(\[]\s*(USD|EUR|GBP|GBX|JPY|CHF|CAD|AUD|HKD|CNY|INR|SEK|ZAR|\p{Sc})\s*[)\]]$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex CurrencyInBrackets();
}
