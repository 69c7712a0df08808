using System.Diagnostics;
using System.IO.Compression;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;
using Npgsql;

namespace IndexLedger.Tests.Release;

/// <summary>For each released format: a dump of a database, a bundle, and what the program answered then. These files are never made again.</summary>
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
        string database = await postgres.NewDatabaseAsync();
        using (
            var dump = new StreamReader(
                new GZipStream(File.OpenRead(Frozen(format, "sql.gz")), CompressionMode.Decompress)
            )
        )
        {
            await TestPostgres.RunAsync(database, await dump.ReadToEndAsync(Cancellation));
        }

        var cli = new InProcess("--database", database);

        string verified = await cli.RunAsync("verify");
        Assert.Equal(verified, await cli.RunAsync("verify", Frozen(format, "zip")));
        await cli.RunAsync("rebuild");
        foreach (
            string[] part in File.ReadAllText(Frozen(format, "answers.txt"))
                .Split("$ ", StringSplitOptions.RemoveEmptyEntries)
                .Select(part => part.Split('\n', 2))
        )
        {
            // Later versions may add columns.
            string[] columns = part[1].Split('\n')[0].Split(',');
            Assert.Equal(Csv.Parse(part[1]).Select(Cells), (await cli.RowsAsync(part[0].Split(' '))).Select(Cells));

            string Cells(Csv.Row row) => $"{part[0]}: {string.Join(", ", columns.Select(column => row[column]))}";
        }

        var restored = new InProcess("--database", await postgres.NewDatabaseAsync());
        await restored.RunAsync("restore", Frozen(format, "zip"));
        Assert.Equal(verified, await restored.RunAsync("verify"));
        Assert.Equal(
            ["2021-06-30", "2021-06-30"],
            (await cli.RowsAsync("calculate", "--all")).Select(row => row["through"])
        );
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

    private static string Frozen(int format, string ending) => Snapshot.PathOf($"format-{format}.{ending}");

    private async Task FreezeAsync(int format)
    {
        using var folder = new ScratchFolder();
        await using var ledger = await TestLedger.NewAsync(postgres);
        await SampleLedger.WriteAsync(ledger);
        var (cli, server) = (
            new Executable("--database", ledger.Database),
            new NpgsqlConnectionStringBuilder(ledger.Database)
        );
        string key = (
            await ledger.Session.SendAsync<Recorded<Ledger.Users.IssuedKey>>(
                new Ledger.Users.AddUser(new("admin-1", Ledger.Users.Role.Admin), "admin-1", Ledger.Users.Role.Admin)
            )
        )
            .Result
            .Key;
        await cli.RunAsync("backup", "--out", Frozen(format, "zip"), "--signing-key", folder["key.pem"], "--key", key);
        await File.WriteAllTextAsync(
            Frozen(format, "answers.txt"),
            string.Concat(
                await Task.WhenAll(
                    Questions.Select(async question =>
                        $"$ {question}\n{await cli.RunAsync([.. question.Split(' '), "--format", "csv"])}"
                    )
                )
            ),
            Cancellation
        );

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
        using var dump = Process.Start(
            new ProcessStartInfo("pg_dump", options)
            {
                RedirectStandardOutput = true,
                Environment = { ["PGPASSWORD"] = server.Password },
            }
        );
        await using var file = new StreamWriter(
            new GZipStream(File.Create(Frozen(format, "sql.gz")), CompressionLevel.SmallestSize)
        );
        // Lines that start with a backslash are for psql.
        while (await (dump?.StandardOutput ?? StreamReader.Null).ReadLineAsync(Cancellation) is { } line)
            await file.WriteAsync(line.StartsWith('\\') ? "" : $"{line}\n");
    }
}
