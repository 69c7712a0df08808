using System.Text.RegularExpressions;

namespace IndexLedger.Files.Input;

/// <summary>What vendors and spreadsheets call each column.</summary>
internal static partial class ColumnNames
{
    /// <summary>What a percent sign becomes in a key.</summary>
    public const string PercentKey = "pct";

    private const int ShortestKeyToCheckForMisspelling = 5;

    /// <summary>
    /// The keys that stand for each of our names, the better first: of a file with both id and ticker, the id is the
    /// id. A name that is not listed has only its own key.
    /// </summary>
    private static readonly Dictionary<string, string> KeysByName = new()
    {
        ["id"] =
            "id securityid ticker symbol tickersymbol code ric secid permno instrument isin sedol cusip figi "
            + "identifier stock security",
        ["name"] = "name securityname companyname company security holding holdingname description",
        ["date"] =
            "date dates tradedate tradingdate pricedate asofdate asof effectivedate observationdate day datetime "
            + "timestamp time datum fecha",
        ["time"] = "time timestamp datetime date dates",
        ["close"] =
            "closeunadj unadjustedclose unadjclose rawclose close closeprice closingprice closelast pxlast last "
            + "lastprice price px prc",
        ["adj_close"] = "adjclose adjustedclose closeadj closeadjusted adjustedprice adjprice",
        ["volume"] = "volume vol pxvolume totalvolume",
        ["dividend"] = "dividend dividends dividendamount divcash exdividend cashdividend",
        ["split"] = "split splits stocksplits splitratio splitfactor splitcoefficient",
        ["ex_date"] = "exdate exdividenddate exdivdate",
        ["type"] = "type actiontype action eventtype event",
        ["amount"] = "amount cashamount dividendamount",
        ["ratio"] = "ratio splitratio",
        ["price"] = "price subscriptionprice",
        ["other"] = "other otherid",
        ["announced"] = "announced announcementdate declareddate declarationdate",
        ["currency"] = "currency ccy localcurrency",
        ["shares"] = "shares sharesoutstanding outstandingshares totalshares sharecount",
        ["float"] = "float freefloat floatfactor iwf",
        ["universe"] = "universe indexname indexid",
        ["added"] = "added dateadded startdate start from",
        ["removed"] = "removed dateremoved enddate end to",
        ["from"] = "from validfrom",
        ["through"] = "through to",
        ["sector"] = "sector gicssector",
        ["country"] = "country countrycode",
        ["rate"] = "rate withholdingrate taxrate",
        ["value"] = "value rate",
        ["position"] = "weight weighting marketvalue sharesheld quantity portfolioweight",
        ["asset_class"] = "assetclass assettype securitytype",
        ["per_usd"] = "perusd",
        ["forward_1m"] = "forward1m",
        ["series"] = "series seriesid",
        ["calendar"] = "calendar",
        ["reason"] = "reason",
        ["action_id"] = "actionid",
        ["per"] = "per",
        ["exchange"] = "exchange",
        ["issuer"] = "issuer",
    };

    private static readonly string[] NamesThatMayBeInPercent = ["float", "rate", "value", "position"];

    /// <summary>
    /// A label without case, spaces, punctuation or a currency in brackets: "Close (USD)" gives close, and "Rate %"
    /// ratepct.
    /// </summary>
    public static string KeyOf(string label)
    {
        string withoutCurrency = CurrencyInBrackets().Replace(label, "");
        var lettersAndDigits = withoutCurrency.Replace("%", PercentKey).Where(char.IsLetterOrDigit);
        return string.Concat(lettersAndDigits).ToLowerInvariant();
    }

    public static IEnumerable<string> KeysOf(string name)
    {
        string[] keys = KeysByName.TryGetValue(name, out string? listed) ? listed.Split(' ') : [KeyOf(name)];
        foreach (string key in keys)
        {
            yield return key;
            if (NamesThatMayBeInPercent.Contains(name))
                yield return key + PercentKey;
        }
    }

    public static bool AreAlike(string label, string otherLabel) => KeyOf(label) == KeyOf(otherLabel);

    public static bool IsOurs(string label) => KeysByName.Keys.Any(name => AreAlike(name, label));

    /// <summary>Whether it has a letter more, fewer or wrong, or two letters swapped.</summary>
    public static bool IsMisspelling(string key, string intendedKey)
    {
        if (key == intendedKey || intendedKey.Length < ShortestKeyToCheckForMisspelling)
            return false;

        int commonStart = key.AsSpan().CommonPrefixLength(intendedKey);
        int commonEnd = CommonSuffixLength(key[commonStart..], intendedKey[commonStart..]);
        string written = key[commonStart..^commonEnd];
        string intended = intendedKey[commonStart..^commonEnd];

        bool differsInOneLetter = written.Length <= 1 && intended.Length <= 1;
        bool swapsTwoLetters = written.Length == 2 && intended == $"{written[1]}{written[0]}";
        return differsInOneLetter || swapsTwoLetters;
    }

    private static int CommonSuffixLength(string first, string second)
    {
        int longest = Math.Min(first.Length, second.Length);
        int length = 0;
        while (length < longest && first[^(length + 1)] == second[^(length + 1)])
            length++;
        return length;
    }

    [GeneratedRegex(
        @"\s*[(\[]\s*(USD|EUR|GBP|GBX|JPY|CHF|CAD|AUD|HKD|CNY|INR|SEK|ZAR|\p{Sc})\s*[)\]]$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex CurrencyInBrackets();
}
