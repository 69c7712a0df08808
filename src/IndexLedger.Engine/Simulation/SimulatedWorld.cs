namespace IndexLedger.Engine.Simulation;

/// <summary>A simulated market of many countries, with members in the universe of every shipped rulebook that has a fixed one.</summary>
public static class SimulatedWorld
{
    private const string Global = "sp-global-largemidcap";

    private static readonly string[] Developed = [Global, "sp-developed-largemidcap"];
    private static readonly string[] ExUs =
    [
        .. Developed,
        "sp-developed-ex-us-largemidcap",
        "sp-developed-ex-us-korea-largemidcap",
    ];
    private static readonly string[] Europe =
    [
        .. ExUs,
        "sp-developed-ex-japan-largemidcap",
        "sp-europe-largemidcap",
        "sp-europe-350",
    ];
    private static readonly string[] Emerging = [Global, "sp-emerging-largemidcap", "sp-emerging-plus-largemidcap"];
    private static readonly string[] AsiaExJapan = ["sp-pan-asia-largemidcap", "sp-pan-asia-ex-japan-largemidcap"];
    private static readonly string[] Gulf = ["sp-gcc-composite", "sp-pan-arab-composite-largemidcap"];

    // Company counts are in thousandths of the whole.
    private static readonly SimulatedVenue[] Venues =
    [
        new(
            "US",
            "XNYS",
            "USD",
            1,
            100,
            [
                .. Developed,
                "sp-developed-ex-japan-largemidcap",
                "sp-united-states-largemidcap",
                "sp500",
                SimulationPlan.Universe,
            ]
        ),
        new("US", "XNAS", "USD", 1, 80, ["sp400"], "XNYS"),
        new("US", "XASE", "USD", 1, 80, ["sp600"], "XNYS"),
        new("GB", "XLON", "GBX", 78, 60, Europe),
        new("FR", "XPAR", "EUR", 0.9, 50, Europe, "XLON"),
        new("JP", "XTKS", "JPY", 130, 90, [.. ExUs, "sp-pan-asia-largemidcap", "sp-japan-largemidcap"]),
        new(
            "AU",
            "XASX",
            "AUD",
            1.45,
            110,
            [.. ExUs, .. AsiaExJapan, "sp-developed-ex-japan-largemidcap", "sp-asx-200"]
        ),
        new("ZA", "XJSE", "ZAC", 1700, 90, [.. Emerging, "sp-south-africa-composite"]),
        new("CN", "XSHG", "CNY", 6.9, 110, ["sp-china-a-bmi-domestic"]),
        new("CN", "XSHE", "CNY", 6.9, 50, ["sp-china-a-venture-enterprises"], "XSHG"),
        new("CN", "XHKG", "HKD", 7.8, 30, [.. Emerging, .. AsiaExJapan], "XSHG"),
        new("SA", "XSAU", "SAR", 3.75, 80, [.. Gulf, "sp-saudi-arabia", "sp-saudi-arabia-shariah"], "XSAU"),
        new("SA", "XSAU", "SAR", 3.75, 20, [.. Gulf, "sp-saudi-arabia"], "XSAU"),
        new("QA", "DSMD", "QAR", 3.64, 30, Gulf, "XSAU"),
        new("EG", "XCAI", "EGP", 20, 20, [Gulf[1]], "XSAU"),
    ];

    public static SimulationPlan Plan(
        int seed,
        int companies,
        LocalDate from,
        LocalDate through,
        double eventRate = 1
    ) =>
        new(
            seed,
            from,
            through,
            [.. Venues.Select(venue => venue with { Companies = venue.Companies * companies / 1000 })],
            eventRate
        )
        {
            WithResearch = false,
        };
}
