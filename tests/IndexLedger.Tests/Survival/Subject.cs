using System.Diagnostics;
using IndexLedger.Database;
using IndexLedger.Ledger.Queries;
using IndexLedger.Tests.Database;
using Npgsql;

namespace IndexLedger.Tests.Survival;

/// <summary>A ledger under test, on an embedded server that is started here and serves nothing else.</summary>
internal sealed class Subject(string data, EmbeddedPostgres server) : IAsyncDisposable
{
    private static readonly (string Id, string Rulebook)[] Indices =
    [
        ("equal", "equal-weight"),
        ("momentum", "sp-500-momentum"),
    ];

    private const string DigestOfReporting = """
        select md5(string_agg(concat_ws(' ', l.price_return, l.version, c.security_id, c.weight), ' '
            order by index_id, effective_date, c.security_id))
        from reporting.levels l join reporting.constituents c using (index_id, effective_date)
        """;

    private readonly Executable cli = new("--data", data) { Program = RunSize.Program };
    private string committeeKey = "";

    public int Postmaster =>
        Embedded.Postmaster(data)?.Pid ?? throw new InvalidOperationException("The server is not running.");

    public static async Task<Subject> CreateAsync(string data)
    {
        var server = await Embedded.OpenAsync(data);
        var subject = new Subject(data, server);
        await using (var ledger = await TestLedger.OpenAsync(server.ConnectionString))
        {
            foreach (var (id, rulebook) in Indices)
                await ledger.CreateAsync(id, Simulated.Rulebook(rulebook));
        }
        subject.committeeKey = (await subject.cli.RunAsync("user", "add", "member-1", "--role", "committee")).Trim();
        return subject;
    }

    public async Task<RunningCommand> StartAsync(Step step)
    {
        var watcher = await ConnectAsync();
        return new RunningCommand(cli.Start(ArgumentsOf(step)), watcher);
    }

    public Task<Outcome> TryAsync(Step step) => cli.TryAsync(ArgumentsOf(step));

    /// <param name="everyProcess">False leaves its backends to find out for themselves.</param>
    public void KillServer(bool everyProcess)
    {
        using var postmaster = Process.GetProcessById(Postmaster);
        postmaster.Kill(everyProcess);
    }

    /// <summary>Stops whatever is left of the server, and starts it as the next command would.</summary>
    public async Task RestartServerAsync()
    {
        await server.DisposeAsync();
        server = await Embedded.OpenAsync(data);
    }

    /// <summary>Keeps a copy of the database, for <see cref="GoBackAsync"/>.</summary>
    public Task SaveAsync() => CopyDatabaseAsync(from: "postgres", to: "saved");

    public Task GoBackAsync() => CopyDatabaseAsync(from: "saved", to: "postgres");

    public async Task<Contents> ContentsAsync()
    {
        await using var connection = await ConnectAsync();
        return await Contents.ReadAsync(connection);
    }

    /// <summary>
    /// After a fault: nothing that was there is lost, nothing is there that should not be, and nothing is there in
    /// part.
    /// </summary>
    /// <param name="code">The command's exit code. With 0 it has acknowledged the whole step.</param>
    public async Task<Contents> AssertIntactAsync(Step step, Contents earlier, int code)
    {
        var now = await ContentsAsync();
        var promised = code == 0 ? step.After : earlier;
        Assert.Empty(promised.NotIn(now));
        Assert.Empty(now.NotIn(step.After));

        int[] noneOrAll = [step.Before.CountUnder(step.AtomicStreams), step.After.CountUnder(step.AtomicStreams)];
        Assert.Contains(now.CountUnder(step.AtomicStreams), noneOrAll);
        return now;
    }

    /// <summary>Runs the command again, as its user would. Only a vote that was counted after all is refused.</summary>
    public async Task FinishAsync(Step step)
    {
        var outcome = await TryAsync(step);
        bool wasCounted = outcome.Code == 1 && outcome.Messages.Contains("is already restated");
        Assert.True(
            outcome.Code == 0 || wasCounted,
            $"The {step.Name} exited with {outcome.Code}:\n{outcome.Messages}"
        );
        await AssertIntactAsync(step, step.After, code: 0);
    }

    public async Task<string> VerifiedResultsAsync()
    {
        AssertSays(await cli.RunAsync("verify"), "Verified");
        await using var ledger = await TestLedger.OpenAsync(server.ConnectionString);
        List<string> answers = [];
        foreach (var (id, _) in Indices)
        {
            answers.Add(await ledger.CsvAsync(new LevelsQuery(id)));
            answers.Add(await ledger.CsvAsync(new ConstituentsQuery(id, Simulated.Through)));
            answers.Add(await ledger.CsvAsync(new NoticesQuery(id)));
        }

        answers.Add(Assert.IsType<string>(await TestPostgres.RunAsync(server.ConnectionString, DigestOfReporting)));
        return string.Concat(answers);
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private string[] ArgumentsOf(Step step) =>
        step.Arguments is ["case", ..] ? [.. step.Arguments, "--key", committeeKey] : step.Arguments;

    private async Task CopyDatabaseAsync(string from, string to)
    {
        string[] statements =
        [
            $"select pg_terminate_backend(pid) from pg_stat_activity where datname = '{from}'",
            $"drop database if exists {to} with (force)",
            $"create database {to} template {from} strategy file_copy",
        ];
        foreach (string sql in statements)
            await TestPostgres.RunAsync($"{server.ConnectionString};Database=template1", sql);
    }

    private async Task<NpgsqlConnection> ConnectAsync()
    {
        var connection = new NpgsqlConnection($"{server.ConnectionString};Pooling=false");
        await connection.OpenAsync(Cancellation);
        return connection;
    }
}
