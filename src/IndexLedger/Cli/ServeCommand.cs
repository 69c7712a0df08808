using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Users;
using IndexLedger.Service;

namespace IndexLedger.Cli;

internal static class ServeCommand
{
    public static readonly Option<string> Urls = Options.Text(
        "--urls",
        "URL",
        "Where to listen; several with ';' between. [default: http://127.0.0.1:5080]"
    );

    public static Command Build()
    {
        var inbox = Options.Text("--inbox", "DIR", "A folder to watch: files that arrive in it are imported.");
        var files = Options.Text("--files", "DIR", "A folder to write subscriber files to.");
        var noDailyRun = Options.Flag("--no-daily-run", "Publish nothing unasked. Give it to every node or to none.");
        var rate = Options.Count("--rate-limit", "Requests a second for each user. [default: 100]");
        var upload = Options.Count("--max-upload-mb", "The largest upload. [default: 256]");
        return new Command("serve", "Serve the API and the console, and publish each day as its data arrives.")
        {
            Urls,
            inbox,
            files,
            noDailyRun,
            rate,
            upload,
            GlobalOptions.SigningKey,
        }.Does(async run =>
        {
            var usual = new ServiceOptions(run.SigningKey);
            if ((await UserDirectory.ReadAsync((await run.ReadAsync()).View)).All.Count == 0 && ReadOidc() is null)
                Terminal.Say("Nobody can sign in yet. Make a key with: indexledger user add NAME --role admin");
            await ServeAsync(
                run,
                usual with
                {
                    Inbox = run.Value(inbox),
                    Files = run.Value(files),
                    DailyRun = !run.Value(noDailyRun),
                    Oidc = ReadOidc(),
                    RequestsPerSecond = Math.Min(run.Value(rate) ?? usual.RequestsPerSecond, 1_000_000),
                    MostUploadBytes = Math.Min(
                        (long?)run.Value(upload) << 20 ?? usual.MostUploadBytes,
                        Array.MaxLength
                    ),
                },
                _ => { }
            );
        });
    }

    /// <param name="started">Given the address, once requests are taken.</param>
    public static async Task ServeAsync(Invocation run, ServiceOptions options, Action<WebApplication> started)
    {
        var session = await run.SessionAsync();
        await session.PrepareToWriteAsync();
        await using var app = ServiceHost.Build(
            session.ConnectionString,
            options with
            {
                Urls = run.Value(Urls) ?? options.Urls,
            }
        );
        try
        {
            await app.StartAsync(run.Cancellation);
        }
        catch (Exception error)
            when (error
                    is IOException
                        or FormatException
                        or InvalidOperationException
                        or System.Net.Sockets.SocketException
            )
        {
            throw new RefusalException(
                $"The service cannot listen there: {error.Message} Choose another address with --urls.",
                error
            );
        }
        Terminal.Say($"Serving on {string.Join(" and ", app.Urls)}. Ctrl-C stops it.");
        started(app);
        await Task.Delay(Timeout.Infinite, run.Cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await app.StopAsync(CancellationToken.None);
    }

    // From the environment alone: a secret on a command line is there for every user of the machine to read.
    private static OidcOptions? ReadOidc() =>
        Invocation.Variable("INDEXLEDGER_OIDC_AUTHORITY") is { } authority
            ? new(
                authority,
                Invocation.Variable("INDEXLEDGER_OIDC_AUDIENCE")
                    ?? throw new UsageException(
                        "INDEXLEDGER_OIDC_AUTHORITY needs INDEXLEDGER_OIDC_AUDIENCE beside it."
                    ),
                Invocation.Variable("INDEXLEDGER_OIDC_CLIENT_ID"),
                Invocation.Variable("INDEXLEDGER_OIDC_CLIENT_SECRET"),
                Invocation.Variable("INDEXLEDGER_OIDC_ROLE_CLAIM") ?? "roles"
            )
            : null;
}
