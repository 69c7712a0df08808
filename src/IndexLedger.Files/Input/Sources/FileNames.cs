using System.Text.RegularExpressions;

namespace IndexLedger.Files.Input;

/// <summary>What a file's name says of its content.</summary>
internal static partial class FileNames
{
    private static readonly string[] NoTickers =
    [
        "WIKI",
        "EOD",
        "OHLC",
        "OHLCV",
        "CSV",
        "DATA",
        "PRICE",
        "PRICES",
        "CLOSE",
        "CLOSES",
        "DAILY",
        "EXPORT",
        "TABLE",
        "FINAL",
        "COPY",
        "USD",
        "EUR",
        "US",
        "NYSE",
        "NASDAQ",
    ];

    public static string Stem(string name) => Endings().Replace(name[(name.LastIndexOfAny(['/', '\\']) + 1)..], "");

    public static bool IsOfNotes(string name) => Notes().IsMatch(Stem(name));

    /// <summary>The one word in capitals, as in AAPL.csv, BRK-B_daily.csv or 0700.HK.csv; or Stooq's aapl_us_d.csv. Null where there is none, or several.</summary>
    public static string? Ticker(string stem)
    {
        if (Stooq().Match(stem) is { Success: true } stooq)
            return stooq.Groups[1].Value.ToUpperInvariant();
        return
            Capitals().Matches(IsoDate().Replace(stem, "")).Select(word => word.Value).Except(NoTickers).ToList()
                is [var one]
            ? one
            : null;
    }

    public static LocalDate? Date(string stem) =>
        IsoDate().Matches(stem) is [var one] ? DateText.Read(one.Value)?.Plain : null;

    [GeneratedRegex(@"(\.(csv|tsv|txt|xlsx?|gz|zip))+$", RegexOptions.IgnoreCase)]
    private static partial Regex Endings();

    [GeneratedRegex("^(read_?me|licen[cs]e|notes?|disclaimer|terms)", RegexOptions.IgnoreCase)]
    private static partial Regex Notes();

    [GeneratedRegex("(?:^|_)([a-z0-9^.-]{1,12})_(?:us|uk|de|jp|hk)_[dwm]$")]
    private static partial Regex Stooq();

    [GeneratedRegex(
        @"(?<![A-Za-z0-9^.])(?:\^?[A-Z][A-Z0-9]{0,9}(?:-[A-Z]{1,2})?|[0-9]{1,6}(?=\.[A-Z]))(?:\.[A-Z]{1,3})?(?![A-Za-z0-9])"
    )]
    private static partial Regex Capitals();

    [GeneratedRegex("(?<![0-9])(?:19|20)[0-9]{2}(-?)[0-9]{2}\\1[0-9]{2}(?![0-9])")]
    private static partial Regex IsoDate();
}
