using NodaTime.TimeZones;

namespace IndexLedger.Files.Input;

/// <summary>The ISO codes of the countries and exchanges that funds name in words.</summary>
internal static class PlaceCodes
{
    private static readonly Lazy<Dictionary<string, string>> Countries = new(ListCountries);

    /// <summary>
    /// By the start of the name. The first that matches counts, and null means that no code is known.
    /// </summary>
    private static readonly OrderedDictionary<string, string?> Exchanges = new()
    {
        ["New York Stock Exchange"] = "XNYS",
        ["NYSE MKT"] = "XASE",
        ["NYSE American"] = "XASE",
        ["NYSE Arca"] = "ARCX",
        ["NYSE"] = "XNYS",
        ["NASDAQ OMX"] = null,
        ["NASDAQ"] = "XNAS",
        ["Cboe BZX"] = "BATS",
        ["London Stock Exchange"] = "XLON",
        ["Tokyo Stock Exchange"] = "XTKS",
        ["ASX"] = "XASX",
        ["Johannesburg"] = "XJSE",
        ["Shanghai Stock Exchange"] = "XSHG",
        ["Saudi Stock Exchange"] = "XSAU",
    };

    public static string? FindCountry(string name) => Countries.Value.GetValueOrDefault(name);

    public static string? FindExchange(string name)
    {
        foreach (var (start, code) in Exchanges)
        {
            if (name.StartsWith(start, StringComparison.OrdinalIgnoreCase))
                return code;
        }
        return null;
    }

    private static Dictionary<string, string> ListCountries()
    {
        var codes = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var location in TzdbDateTimeZoneSource.Default.ZoneLocations ?? [])
            codes.TryAdd(location.CountryName, location.CountryCode);

        // The time zone database spells these otherwise.
        codes.TryAdd("United Kingdom", "GB");
        codes.TryAdd("South Korea", "KR");
        codes.TryAdd("Korea", "KR");
        codes.TryAdd("USA", "US");
        codes.TryAdd("Russian Federation", "RU");
        return codes;
    }
}
