using IndexLedger.Api;
using IndexLedger.Cli;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;
using IndexLedger.Tests.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.Playwright;

namespace IndexLedger.Tests.Service;

/// <summary>Parquet, xlsx and the reporting schema, as each way into the product gives them.</summary>
public sealed class TheirToolsTests(TestPostgres postgres, Chromium chromium) : IClassFixture<Chromium>
{
    private const string LastDay = "2021-06-16";

    private static readonly Format[] BinaryFormats = [Format.Parquet, Format.Xlsx];

    [Fact]
    public async Task The_command_line_writes_files_and_refuses_a_terminal_before_it_records()
    {
        await using var service = await PublishedAsync();
        var ledger = service.Ledger;
        var levels = await ledger.AskAsync(new LevelsQuery("x"));
        var cli = new InProcess("--database", ledger.Database);
        string[] files = ["files", "x", "--kind", "levels", "--out", service.Folder["out"]];
        foreach (var format in BinaryFormats)
        {
            using var output = new MemoryStream();
            var redirected = new Terminal(TextWriter.Null, TextWriter.Null, () => output);
            string[] options = ["--format", $"{format}".ToLowerInvariant(), "--database", ledger.Database];
            Assert.Equal(0, await CommandLine.RunAsync(["levels", "x", .. options], redirected));
            Assert.Equal(ReportFile.ToBytes(levels, format), output.ToArray());

            using var messages = new StringWriter();
            var window = new Terminal(TextWriter.Null, messages, () => Stream.Null) { IsOutputAWindow = true };
            Assert.Equal(ExitCode.WrongUsage, await CommandLine.RunAsync(["calculate", "x", .. options], window));
            AssertSays($"{messages}", "A terminal cannot show", $"> answer.{options[1]}");
            Assert.Equal(levels.Position, await ledger.PositionAsync());

            Assert.EndsWith(
                $"x_{LastDay}_levels.v1.{options[1]}",
                (await cli.RunAsync([.. files, .. options[..2]])).Trim()
            );
        }

        Assert.EndsWith($"x_{LastDay}_levels.v1.csv", (await cli.RunAsync(files)).Trim());
        await ledger.CalculateAsync();
        foreach (string format in new[] { "csv", "parquet", "xlsx" })
            Assert.Empty(await cli.RunAsync([.. files, "--on", LastDay, "--format", format]));
    }

    [Fact]
    public async Task The_service_answers_in_each_format_writes_files_and_fills_the_reporting_schema()
    {
        await using var service = await PublishedAsync();
        var ledger = service.Ledger;
        await service.StartAsync(options =>
            options with
            {
                Files = service.Folder["out"],
                FilesFormat = Format.Parquet,
            }
        );

        foreach (var format in BinaryFormats)
        {
            string name = $"{format}".ToLowerInvariant();
            var named = await service.GetAsync($"indices/x/files/levels?format={name}");
            Assert.Equal(format.MediaType(), named.Headers.ContentType);
            AssertSays(named.Headers.ContentDisposition, $"x_{LastDay}_levels.v1.{name}");

            using var client = service.Host.Server.CreateClient();
            client.DefaultRequestHeaders.Add("Authorization", $"Bearer {service.Keys[Role.Operator]}");
            client.DefaultRequestHeaders.Add("Accept", format.MediaType());
            byte[] accepted = await client.GetByteArrayAsync("/api/v1/indices/x/levels", Cancellation);
            Assert.Equal(ReportFile.ToBytes(await ledger.AskAsync(new LevelsQuery("x")), format), accepted);
        }
        AssertSays((await service.GetAsync("indices/x/levels?format=table")).Body, "json, csv, parquet or xlsx");

        string file = Path.Combine(service.Folder["out"], "x", LastDay, $"x_{LastDay}_constituents.v1.parquet");
        await Wait.UntilAsync(() => File.Exists(file), "the files were written");
        long days = (await ledger.LevelsAsync("x")).Count;
        await Wait.UntilAsync(
            async () =>
                days.Equals(
                    await TestPostgres.RunPooledAsync(ledger.Database, "select count(*) from reporting.levels")
                ),
            "the reporting schema caught up"
        );
    }

    [Theory]
    [InlineData("?format=csv", 10_000)]
    [InlineData("?format=xlsx", int.MaxValue)]
    [InlineData("?format=parquet&limit=5", 5)]
    public void Parquet_and_xlsx_have_every_row_unless_a_limit_is_given(string query, int limit)
    {
        var request = new DefaultHttpContext { Request = { QueryString = new QueryString(query) } }.Request;
        Assert.Equal(limit, Paging.Parse(request).Limit);
    }

    [Fact]
    public async Task A_rebuild_gives_a_restored_ledger_the_same_reporting_schema()
    {
        await using var service = await PublishedAsync();
        var original = new InProcess("--database", service.Ledger.Database);
        string database = await postgres.NewLedgerDatabaseAsync();
        var restored = new InProcess("--database", database);
        await original.RunAsync("backup", "--out", service.Folder["all.zip"], "--signing-key", service.Folder["k.pem"]);
        await restored.RunAsync("restore", service.Folder["all.zip"]);
        Assert.Empty(await original.RunAsync("rebuild"));
        await restored.RunAsync("rebuild");

        const string Sql = """
            select string_agg(concat(d, c), '' order by effective_date)
            from reporting.day_versions d join reporting.constituent_versions c using (effective_date)
            """;
        string rows = $"{await TestPostgres.RunAsync(database, Sql)}";
        AssertSays(rows, LastDay, "0700", "special_dividend");
        Assert.Equal(await TestPostgres.RunAsync(service.Ledger.Database, Sql), rows);
    }

    [Fact]
    public async Task Columns_keep_their_types_where_they_are_empty()
    {
        await using var service = await PublishedAsync();
        await service.Ledger.CorrectAsync(new Close(Day("2021-06-03"), "B", 80));
        IQuery[] queries =
        [
            .. Enum.GetValues<FileKind>().Select(kind => new SubscriberFile("x", Day(LastDay), kind)),
            new LevelsQuery("x"),
            new DivisorsQuery("x"),
            new CasesQuery(),
            new UsersQuery(),
            new IndexListQuery(),
        ];
        static IEnumerable<string> TypesOf(Report report) =>
            report.Columns.Select((column, place) => $"{report.Title} {column.Name} {CellTypes.Of(report, place)}");

        foreach (var query in queries)
        {
            var report = await service.Ledger.AskAsync(query, Actor.OperatingSystemUser("owner"));
            Assert.Empty(TypesOf(report).Except(TypesOf(report with { Rows = [] })));
        }
    }

    [Fact]
    public async Task The_console_offers_each_format()
    {
        Chromium.SkipIfAbsent();
        await using var service = await PublishedAsync();
        var reader = await (await chromium.VisitAsync(await service.ListenAsync())).SignInAsync(
            service.Keys[Role.Reader]
        );
        (string Page, string Link, string File, string Start)[] downloads =
        [
            ("levels", "levels as CSV", "x-levels.csv", "date,"),
            ("constituents", "constituents as Excel", "x-constituents.xlsx", "PK"),
            ("files", "Levels as Parquet", $"x_{LastDay}_levels.v1.parquet", "PAR1"),
        ];
        foreach (var (page, link, file, start) in downloads)
        {
            await reader.Page.GotoAsync($"/indices/x/{page}");
            var download = await reader.Page.RunAndWaitForDownloadAsync(() =>
                reader.Page.GetByRole(AriaRole.Link, new() { Name = link }).ClickAsync()
            );
            Assert.Equal(file, download.SuggestedFilename);
            Assert.StartsWith(start, await File.ReadAllTextAsync(await download.PathAsync(), Cancellation));
        }
        await reader.AssertSoundAsync();
    }

    /// <summary>On its last day a review is waiting and a dividend is ahead.</summary>
    private async Task<TestService> PublishedAsync()
    {
        var service = await TestService.NewAsync(postgres);
        var market = new SmallMarket("2021-06-01", "2021-06-30")
            .Stock("0700", 60)
            .Stock("B", 40)
            .Action("2021-06-09", "B", ActionType.SpecialDividend, amount: 0.5m)
            .Action("2021-06-22", "B", ActionType.Dividend, amount: 0.4m);
        await service.Ledger.ImportAsync(market.Facts);
        const string Yaml = "{extends: equal-weight, schedule: {reference: second friday}}";
        await service.Ledger.CreateAsync("x", SmallMarket.Rulebook(Yaml, "2021-06-01"));
        await service.Ledger.CalculateAsync(LastDay);
        return service;
    }
}
