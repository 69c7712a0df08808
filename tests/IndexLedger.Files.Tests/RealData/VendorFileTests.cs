using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;

namespace IndexLedger.Files.Tests.RealData;

/// <summary>Real downloads, held against their own cells as a plain CSV parser gives them.</summary>
public class VendorFileTests
{
    private const string AlphaVantage = "alphavantage_daily_adjusted_AAPL.csv";

    public static TheoryData<string, string, string, string, string, string?> PriceFiles =>
        new()
        {
            // File, options, id, its date format and close column, and what it is refused for without the options.
            { AlphaVantage, "", "AAPL", "yyyy-MM-dd", "close", null },
            { "quandl_WIKI-AAPL.csv", "", "AAPL", "yyyy-MM-dd", "Close", null },
            { "tiingo_AAPL_ddmmyyyy.csv", "", "AAPL", "dd/MM/yyyy", "close", null },
            { "tiingo_datareader_AAPL.csv", "", "AAPL", "yyyy-MM-dd", "close", null },
            { "yahoo_legacy_AAPL.csv", "", "AAPL", "yyyy-MM-dd", "Close", null },
            { "bloomberg_style_SPX_Index.csv", "", "SPX Index", "M/d/yyyy", "SPX Index", null },
            {
                "nasdaq_HistoricalQuotes_AAPL.csv",
                "closes=split-adjusted",
                "AAPL",
                "MM/dd/yyyy",
                " Close/Last",
                "Nasdaq adjusts"
            },
            { "stooq_aapl_us_d.csv", "closes=adjusted", "AAPL", "yyyy-MM-dd", "Close", "fractions of a share" },
            { "wide_matrix_20_tickers.csv", "closes=adjusted", "GOOG", "yyyy-MM-dd", "GOOG", "more decimals" },
            {
                "investing_djia_monthly_quoted_thousands.csv",
                "id=DJIA closes=traded",
                "DJIA",
                "MMM dd, yyyy",
                "Price",
                "--id"
            },
            {
                "investing_djia_monthly_excel_resaved.csv",
                "id=DJIA closes=traded date-format=dmy",
                "DJIA",
                "d/M/yyyy",
                "Price",
                "--id"
            },
        };

    [Fact]
    public void Every_file_is_named_by_a_test()
    {
        string tests = File.ReadAllText(
            Path.Combine(SharedData.Repository, "tests/IndexLedger.Files.Tests/RealData/VendorFileTests.cs")
        );
        Assert.All(Directory.GetFiles(PathOf("")), path => Assert.Contains($"\"{Path.GetFileName(path)}\"", tests));
    }

    [Theory, MemberData(nameof(PriceFiles))]
    public void Every_close_is_the_one_in_the_file(
        string file,
        string options,
        string id,
        string format,
        string column,
        string? refusal
    )
    {
        if (refusal is not null)
            AssertRefused(() => Read(file), refusal);
        string dates = File.ReadLines(PathOf(file))
            .First()
            .Split(',')
            .First(name => name is "date" or "Date" or "timestamp");
        var expected = Table(file)
            .Where(row => row[column].Length > 0)
            .ToDictionary(
                row =>
                    LocalDate.FromDateOnly(
                        DateOnly.ParseExact(format == "yyyy-MM-dd" ? row[dates][..10] : row[dates], format)
                    ),
                row => decimal.Parse(row[column].Replace("$", ""))
            );
        var input = Read(file, options);
        Assert.Equal(expected, Closes(input, id));
        Assert.Equal(
            options.Contains("adjusted"),
            input.Facts<CloseSpan>().Any(span => span.Id == id && span.IsAdjusted())
        );
    }

    [Theory]
    [InlineData("quandl_WIKI-AAPL.csv")]
    [InlineData("tiingo_AAPL_ddmmyyyy.csv")]
    [InlineData("tiingo_datareader_AAPL.csv")]
    [InlineData("yfinance_history_AAPL.csv")]
    public void Vendors_agree_to_a_cent_on_nearly_every_day_and_on_every_split(string file)
    {
        var one = Read(AlphaVantage);
        var other = Read(file);
        var ours = Closes(one, "AAPL");
        var theirs = Closes(other, "AAPL");
        var shared = ours.Keys.Intersect(theirs.Keys).ToList();
        int agreed = shared.Count(date => Math.Abs(ours[date] - theirs[date]) <= 0.01m);
        Assert.True(shared.Count > 500 && agreed > 0.99 * shared.Count, $"{agreed} of {shared.Count} agree");
        Assert.Equal(Splits(one), Splits(other));

        IEnumerable<CorporateAction> Splits(InputRead input) =>
            input
                .Facts<CorporateAction>()
                .Where(action => action.Type == ActionType.Split && shared.Contains(action.Date));
    }

    [Fact]
    public void The_traded_closes_and_dividends_are_rebuilt_from_yfinance()
    {
        var input = Read("yfinance_history_AAPL.csv");
        Assert.Equal(499.23m, Closes(input, "AAPL")[Day("2020-08-28")]);
        Assert.Equal(
            Read(AlphaVantage).Facts<CorporateAction>().Where(action => action.Date.Year >= 2019),
            input.Facts<CorporateAction>().Where(action => action.Date <= Day("2021-04-21"))
        );
        Assert.Empty(Findings(input));
    }

    [Fact]
    public void Yahoos_traded_closes_show_the_splits_that_the_file_leaves_out() =>
        Assert.Equal(
            Read(AlphaVantage)
                .Facts<CorporateAction>()
                .Where(action => action is { Type: ActionType.Split, Date.Year: < 2012 })
                .Select(split => split.Date),
            Findings(Read("yahoo_legacy_AAPL.csv"))
                .Where(finding => finding.Text.Contains("2-for-1") && finding.Date != Day("2000-09-29"))
                .Select(finding => finding.Date)
        );

    [Fact]
    public void Monthly_files_are_found_out()
    {
        AssertRefused(() => Read("investing_djia_monthly_excel_resaved.csv", "id=DJIA"), "--date-format");
        var index = Read("yfinance_history_SP500TR_monthly.csv");
        Assert.Equal(
            Table("yfinance_history_SP500TR_monthly.csv").Select(row => Math.Round(decimal.Parse(row["Close"]), 2)),
            index.Facts<Close>().Select(close => Math.Round(close.Price, 2))
        );
        Assert.All([index, Read("investing_djia_monthly_quoted_thousands.csv", "id=DJIA closes=traded")], input =>
            AssertSays(Assert.Single(Findings(input), finding => finding.Kind == FindingKind.NotDaily).Text, "monthly")
        );
    }

    [Fact]
    public void A_saved_error_message_is_refused() =>
        AssertRefused(() => Read("alphavantage_error_body_saved_as_csv.csv"), "JSON", "Did the download fail");

    [Fact]
    public void Intraday_bars_are_ticks_and_need_their_zone()
    {
        const string file = "bloomberg_style_intraday_AAPL.csv";
        AssertRefused(() => Read(file), "--time-zone");
        var ticks = Read(file, "time-zone=Europe/Paris").Facts<Tick>();
        Assert.Equal(
            Table(file).Select(row => (row["Dates"], row.Exact("Close"))),
            ticks.Select(tick =>
                ($"{tick.Time.InZone(DateTimeZoneProviders.Tzdb["Europe/Paris"]):dd/MM/yyyy HH:mm}", tick.Price)
            )
        );
    }

    [Fact]
    public void Freds_percentages_become_fractions_and_its_holidays_are_set_aside()
    {
        var input = Read("DTB3.csv");
        var rows = Table("DTB3.csv").ToLookup(row => row["DTB3"] != ".");
        Assert.Equal(
            rows[true].Select(row => new InterestRate(Day(row["DATE"]), "DTB3", row.Exact("DTB3") / 100)),
            input.Facts<InterestRate>()
        );
        Assert.Equal(rows[false].Count(), input.Files[0].SetAsideCount);
    }

    [Fact]
    public void The_ECBs_rates_become_rates_against_the_dollar()
    {
        var history = Read("eurofxref-hist.zip").Facts<FxRate>().ToDictionary(rate => (rate.Date, rate.Currency));
        var latest = Read("ecb_eurofxref_oneday.csv").Facts<FxRate>();
        var row = Table("ecb_eurofxref_oneday.csv")[0];
        Assert.Equal(29, latest.Count);
        Assert.All(latest, rate =>
            AssertNear(
                (rate.Currency == "EUR" ? 1 : decimal.Parse(row[$" {rate.Currency}"])) / decimal.Parse(row[" USD"]),
                rate.PerUsd
            )
        );
        Assert.All(latest, rate => Assert.Equal(rate, history[(rate.Date, rate.Currency)]));
        Assert.All(SharedData.Table("data/us-large-caps/fx.csv"), known =>
            Assert.InRange(
                history[(Day(known["date"]), known["currency"])].PerUsd - known.Exact("per_usd"),
                -1e-6m,
                1e-6m
            )
        );
    }

    [Theory]
    [InlineData("IVV_2024-12-06.csv", "IVV", "2024-12-06", 503, "USD is no stock")]
    [InlineData("SPY_2022-06-13.xlsx", "SPY", "2022-06-13", 505, "CASH_USD is no stock")]
    public void Holdings_become_a_universe_and_its_securities(
        string file,
        string universe,
        string date,
        int stocks,
        string setAside
    )
    {
        var input = Read(file);
        var list = Assert.Single(input.Lists);
        Assert.Equal((universe, Day(date), stocks), (list.Universe, list.Date, list.Ids.Count));
        Assert.Equal(
            stocks,
            input.Facts<SecurityDetail>().Count(detail => detail is { Name: "currency", Value: "USD" })
        );
        Assert.Contains(new(Day(date), "AAPL", "sector", "Information Technology"), input.Facts<SecurityDetail>());
        Assert.All(input.Facts<SecurityDetail>().Where(detail => detail.Name is "country" or "exchange"), detail =>
            Assert.Matches("^(US|XNYS|XNAS|BATS)$", detail.Value)
        );
        Assert.Contains(input.Files[0].SetAside, row => row.Reason.StartsWith(setAside, StringComparison.Ordinal));
    }

    [Fact]
    public void Lists_of_constituents_become_securities_and_members()
    {
        const string companies = "sp500_gics_2021-04-25.csv";
        const string spells = "sp500_ticker_start_end.csv";
        var input = Read(companies, "universe=sp500");
        Assert.Equal(
            Table(companies).ToDictionary(row => row["Symbol"], row => row["GICS Sector"]),
            input
                .Facts<SecurityDetail>()
                .Where(detail => detail.Name == "sector")
                .ToDictionary(detail => detail.Id, detail => detail.Value)
        );
        Assert.Equal((Day("2021-04-25"), 505), (input.Lists[0].Date, input.Lists[0].Ids.Count));

        AssertRefused(() => Read(spells), "--universe");
        input = Read(spells, "universe=sp500");
        Assert.Equal(
            Table(spells).Select(row => new MemberAdded(Day(row["start_date"]), "sp500", row["ticker"])).ToHashSet(),
            input.Facts<MemberAdded>().ToHashSet()
        );
        Assert.Equal(
            Table(spells)
                .Where(row => row["end_date"].Length > 0)
                .Select(row => (row["ticker"], Day(row["end_date"])))
                .ToHashSet(),
            input.Facts<MemberRemoved>().Select(end => (end.Id, end.Date)).ToHashSet()
        );
    }

    private static string PathOf(string file) => SharedData.Path($"data/vendor-files/{file}");

    private static List<Csv.Row> Table(string file) => SharedData.Table($"data/vendor-files/{file}");

    private static InputRead Read(string file, string options = "") =>
        InputReader.Read(InputFile.Find([PathOf(file)]), Reading.Options(options));

    private static Dictionary<LocalDate, decimal> Closes(InputRead input, string id) =>
        input.Facts<Close>().Where(close => close.Id == id).ToDictionary(close => close.Date, close => close.Price);

    private static List<Finding> Findings(InputRead input) =>
        new DataChecks(SmallMarket.MarketOf(input.Facts), Engine.Dates.Beginning, Engine.Dates.End).Run();
}
