using System.Diagnostics;
using System.IO.Compression;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using Npgsql;

namespace IndexLedger.Tests.Release;

/// <summary>
/// For each released format: a dump of a database, a bundle, and what the program answered then. These files are never
/// made again.
/// </summary>
public class FormatTests(TestPostgres postgres)
{
    private static readonly string[] Questions =
    [
        "index list",
        "levels equal",
        "levels fee",
        "levels equal --known-at 100",
        "constituents equal --on 2021-06-22",
        "review equal --on 2021-06-18 --all",
        "reviews equal",
        "divisors equal",
        "explain equal --on 2021-06-09",
        "intraday equal --on 2021-06-23",
        "performance equal --on 2021-06-29",
        "changes --since 100",
        "case list",
        "case show 1",
        "notices equal",
        "record list",
        "user list",
        "files equal --on 2021-06-14 --kind pro_forma",
        "files equal --on 2021-06-03 --kind levels",
    ];

    public static TheoryData<int> Formats => [.. Enumerable.Range(1, LedgerSchema.Format)];

    [Theory, MemberData(nameof(Formats))]
    public async Task A_released_ledger_opens_verifies_answers_as_it_did_and_goes_on(int format)
    {
        if (Snapshot.AcceptsAdditions && !File.Exists(Frozen(format, "sql.gz")))
            await FreezeAsync(format);
        string database = await LoadDumpAsync(format);
        var cli = new InProcess("--database", database);

        string verified = await cli.RunAsync("verify");
        Assert.Equal(verified, await cli.RunAsync("verify", Frozen(format, "zip")));
        Assert.Equal($"IndexLedger format {format}", await StoredFormatAsync(database));
        await cli.RunAsync("rebuild");
        await AssertAnswersAsFrozenAsync(cli, format);

        var restored = new InProcess("--database", await postgres.NewDatabaseAsync());
        await restored.RunAsync("restore", Frozen(format, "zip"));
        Assert.Equal(verified, await restored.RunAsync("verify"));
        Assert.Equal(
            (await cli.RowsAsync("index", "list")).Select(_ => "2021-06-30"),
            (await cli.RowsAsync("calculate", "--all")).Select(row => row["through"])
        );
        await cli.RunAsync("verify");
        Assert.Equal($"IndexLedger format {LedgerSchema.Format}", await StoredFormatAsync(database));
    }

    [Theory, MemberData(nameof(Formats))]
    public async Task A_released_ledger_is_served(int format)
    {
        string database = await LoadDumpAsync(format);
        await using var receiver = await Receiver.StartAsync();
        await using var service = new TestService(await TestLedger.OpenAsync(database), new ScratchFolder());
        string url = await service.ListenAsync();
        var cli = new InProcess("--database", database);
        string key = (await cli.RunAsync("user", "add", "served", "--role", "admin")).Trim();
        await cli.RunAsync("webhook", "add", receiver.Url);

        // A job and a delivery go through Wolverine's queues, and the leader's watch on the ledger.
        using var api = new HttpClient();
        api.DefaultRequestHeaders.Add("Authorization", $"Bearer {key}");
        api.DefaultRequestHeaders.Add("Idempotency-Key", "first");
        using var body = new StringContent("{}", mediaType: new("application/json"));
        using var accepted = await api.PostAsync($"{url}/api/v1/calculations", body, Cancellation);
        accepted.EnsureSuccessStatusCode();
        await Wait.UntilAsync(
            () => receiver.Requests.Any(request => request.Body.Contains("2021-06-30")),
            "it was heard"
        );

        using var browser = new CookieClient(url);
        await browser.SignInAsync(key);
        AssertSays(await browser.ReadAsync("/audit/failures"), "Dead letters");
        await browser.SignOutAsync();
        await cli.RunAsync("verify");
    }

    [Fact]
    public async Task The_sample_and_the_latest_frozen_ledger_hold_every_type_of_event()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await SampleLedger.WriteAsync(ledger);
        foreach (
            var view in new[]
            {
                await ledger.ViewAsync(),
                Bundle.Read(Frozen(LedgerSchema.Format, "zip")).View(Cancellation),
            }
        )
        {
            Assert.Empty(
                EventTypes.ByName.Keys.Except(
                    (await view.ListAsync(StreamRange.Everything)).Select(recorded => recorded.Stamp.Type)
                )
            );
        }
    }

    [Fact]
    public async Task A_ledger_of_a_newer_format_is_refused_for_reading_and_writing()
    {
        await using var ledger = await TestLedger.NewAsync(postgres);
        await TestPostgres.RunAsync(
            ledger.Database,
            $"comment on table indexledger.mt_events is 'IndexLedger format {LedgerSchema.Format + 1}'"
        );
        foreach (string command in (string[])["position", "rebuild"])
        {
            await new Executable("--database", ledger.Database).AssertFailsAsync(
                1,
                [command],
                "newer IndexLedger",
                "Upgrade"
            );
        }
    }

    private static Task<object?> StoredFormatAsync(string database) =>
        TestPostgres.RunAsync(database, "select obj_description('indexledger.mt_events'::regclass)");

    private static string Frozen(int format, string ending) => Snapshot.PathOf($"format-{format}.{ending}");

    /// <summary>The file holds each question on a line that starts with "$ ", and then its answer as CSV.</summary>
    private static async Task AssertAnswersAsFrozenAsync(CommandRunner cli, int format)
    {
        string frozen = await File.ReadAllTextAsync(Frozen(format, "answers.txt"), Cancellation);
        foreach (string entry in frozen.Split("$ ", StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = entry.Split('\n', 2);
            string question = parts[0];
            string answer = parts[1];

            // Later versions may add columns.
            string[] columns = answer.Split('\n')[0].Split(',');
            var rows = await cli.RowsAsync(question.Split(' '));
            Assert.Equal(Csv.Parse(answer).Select(Cells), rows.Select(Cells));

            string Cells(Csv.Row row) => $"{question}: {string.Join(", ", columns.Select(column => row[column]))}";
        }
    }

    private static async Task WriteDumpAsync(string database, string path)
    {
        var server = new NpgsqlConnectionStringBuilder(database);
        string[] options =
        [
            "--inserts",
            "--no-owner",
            "--exclude-table-data=*.wolverine_node_records",
            $"--host={server.Host}",
            $"--port={server.Port}",
            $"--username={server.Username}",
            $"--dbname={server.Database}",
        ];
        var start = new ProcessStartInfo("pg_dump", options) { RedirectStandardOutput = true };
        start.Environment["PGPASSWORD"] = server.Password;
        using var dump = Process.Start(start);
        Assert.NotNull(dump);

        await using var file = new StreamWriter(new GZipStream(File.Create(path), CompressionLevel.SmallestSize));
        while (await dump.StandardOutput.ReadLineAsync(Cancellation) is { } line)
        {
            // Lines that start with a backslash are for psql.
            if (!line.StartsWith('\\'))
                await file.WriteAsync($"{line}\n");
        }
    }

    /// <returns>The connection string of a new database that holds the frozen ledger.</returns>
    private async Task<string> LoadDumpAsync(int format)
    {
        string database = await postgres.NewDatabaseAsync();
        var file = File.OpenRead(Frozen(format, "sql.gz"));
        using var dump = new StreamReader(new GZipStream(file, CompressionMode.Decompress));
        await TestPostgres.RunAsync(database, await dump.ReadToEndAsync(Cancellation));
        return database;
    }

    private async Task FreezeAsync(int format)
    {
        using var folder = new ScratchFolder();
        await using var ledger = await TestLedger.NewAsync(postgres);
        await SampleLedger.WriteAsync(ledger);
        var cli = new Executable("--database", ledger.Database);

        var admin = new Actor("admin-1", Role.Admin);
        var issued = await ledger.Session.SendAsync<Recorded<IssuedKey>>(new AddUser(admin, admin.Name, Role.Admin));
        string key = issued.Result.Key;
        await cli.RunAsync("backup", "--out", Frozen(format, "zip"), "--signing-key", folder["key.pem"], "--key", key);

        List<string> entries = [];
        foreach (string question in Questions)
        {
            string answer = await cli.RunAsync([.. question.Split(' '), "--format", "csv"]);
            entries.Add($"$ {question}\n{answer}");
        }

        await File.WriteAllTextAsync(Frozen(format, "answers.txt"), string.Concat(entries), Cancellation);
        await WriteDumpAsync(ledger.Database, Frozen(format, "sql.gz"));
    }
}
