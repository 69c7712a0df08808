namespace IndexLedger.Files.Input;

/// <summary>What vendors and spreadsheets call each column.</summary>
internal static class ColumnNames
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
            + "identifier stock security tscode tic isincode isinnumber compositefigi lpermno permid permaticker "
            + "dscd fsymid conid wkn",
        ["ticker"] = "ticker symbol tickersymbol tic",
        ["isin"] = "isin isincode isinnumber",
        ["figi"] = "figi compositefigi",
        ["permno"] = "permno lpermno",
        ["valor"] = "valoren valornumber",
        ["name"] = "name securityname companyname company security holding holdingname description",
        ["date"] =
            "date dates tradedate tradingdate pricedate asofdate asof effectivedate observationdate day datetime "
            + "timestamp time datum fecha date1 dlycaldt windowstart unixtime epoch",
        ["time"] = "time timestamp datetime date dates windowstart unixtime epoch",
        ["close"] =
            "closeunadj unadjustedclose unadjclose rawclose close closeprice closingprice closelast pxlast last "
            + "lastprice price px prc dlyprc",
        ["adj_close"] = "adjclose adjustedclose closeadj closeadjusted adjustedprice adjprice",
        ["volume"] =
            "unadjustedvolume volumeunadj unadjvolume rawvolume volume vol pxvolume totalvolume ttltrdqnty "
            + "totaltradedquantity tottrdqty dlyvol",
        ["dividend"] =
            "unadjusteddividend dividendunadj dividend dividends dividendamount divcash exdividend cashdividend",
        ["split"] = "split splits stocksplits splitratio splitfactor splitcoefficient",
        ["ex_date"] = "exdate exdividenddate exdivdate",
        ["type"] = "type actiontype action eventtype event corporateaction",
        ["amount"] = "unadjustedamount unadjustedvalue grossamount amount cashamount dividendamount",
        ["ratio"] = "ratio splitratio",
        ["price"] = "price subscriptionprice referenceprice",
        ["other"] = "other otherid contraticker",
        ["announced"] = "announced announcementdate declareddate declarationdate",
        ["currency"] = "currency ccy localcurrency",
        ["price_currency"] =
            "pricecurrency quotecurrency tradingcurrency currencycode crncy cur curr curcdd währung devise moneda",
        ["dividend_currency"] = "dividendcurrency amountcurrency declaredcurrency",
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
        ["weight"] = "weight weighting portfolioweight indexweight targetweight",
        ["index_shares"] = "indexshares shares sharesheld quantity",
        ["factor"] = "factor weightfactor weightingfactor cappingfactor capfactor awf",
        ["asset_class"] = "assetclass assettype securitytype",
        ["per_usd"] = "perusd",
        ["forward_1m"] = "forward1m",
        ["series"] = "series seriesid",
        ["calendar"] = "calendar",
        ["reason"] = "reason",
        ["action_id"] = "actionid",
        ["per"] = "per",
        ["exchange"] = "exchange",
        ["market"] = "mic listingexchange primaryexchange exchangecode exchangename exch venue market marketcode",
        ["issuer"] = "issuer",
    };

    private static readonly string[] NamesThatMayBeInPercent = ["float", "rate", "value", "position", "weight"];

    /// <summary>
    /// A label without case, spaces, punctuation or a unit in brackets: "Close (USD)" gives close, and "Rate %"
    /// ratepct.
    /// </summary>
    public static string KeyOf(string label)
    {
        string stem = label.EndsWith(')') || label.EndsWith(']') ? ColumnUnit.InBrackets(label).Stem : label;
        var lettersAndDigits = stem.Replace("%", PercentKey).Where(char.IsLetterOrDigit);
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

    /// <summary>Whether a label is one of those for our name.</summary>
    public static bool Names(string label, string name) => KeysOf(name).Contains(KeyOf(label));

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
}
