using System.CommandLine;
using System.Net.Sockets;
using IndexLedger.Engine;
using IndexLedger.Hosting;
using IndexLedger.Ledger.Users;
using IndexLedger.Service;

namespace IndexLedger.Cli;

internal sealed class ServeCommand
{
    private const string Description = "Serve the API and the console, and publish each day as its data arrives.";
    private const int MaxRequestsPerSecond = 1_000_000;
    private const long BytesPerMegabyte = 1 << 20;

    private readonly Option<string> urls = CreateUrlsOption();
    private readonly Option<string> inbox = Options.Text(
        "--inbox",
        "DIR",
        "A folder to watch: files that arrive in it are imported."
    );
    private readonly Option<string> files = Options.Text(
        "--files",
        "DIR",
        "A folder to write subscriber files to: CSV, or as --format says."
    );
    private readonly Option<string> folders = Options.Text(
        "--folders",
        "DIR",
        "A folder below which each licensed folder gets its own subscriber files."
    );
    private readonly Option<bool> noDailyRun = Options.Flag(
        "--no-daily-run",
        "Publish nothing unasked. Give it to every node or to none."
    );
    private readonly Option<int?> rateLimit = Options.Count(
        "--rate-limit",
        "Requests a second for each user. [default: 100]"
    );
    private readonly Option<int?> maxUploadMb = Options.Count("--max-upload-mb", "The largest upload. [default: 256]");
    private readonly Option<string> signingKey = Options.SigningKey();

    public static Option<string> CreateUrlsOption() =>
        Options.Text(
            "--urls",
            "URL",
            $"Where to listen; several with ';' between. [default: {ServiceOptions.DefaultUrls}]"
        );

    public Command Build()
    {
        var command = new Command("serve", Description)
        {
            urls,
            inbox,
            files,
            folders,
            noDailyRun,
            rateLimit,
            maxUploadMb,
            signingKey,
        };
        return command.WithAction(RunAsync);
    }

    /// <summary>Serves until the command is interrupted.</summary>
    /// <param name="onListening">Given the first address, once requests are taken.</param>
    public static async Task ServeAsync(Invocation run, ServiceOptions options, Action<string>? onListening = null)
    {
        var session = await run.GetSessionAsync();
        await session.PrepareToWriteAsync();
        await using var app = ServiceHost.Build(session.ConnectionString, options);
        await StartAsync(app, run.Cancellation);

        run.Notify($"Serving on {string.Join(" and ", app.Urls)}. Ctrl-C stops it.");
        onListening?.Invoke(app.Urls.First());
        await Task.Delay(Timeout.Infinite, run.Cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await app.StopAsync(CancellationToken.None);
    }

    private async Task RunAsync(Invocation run)
    {
        var reading = await run.ReadAsync();
        var users = await UserDirectory.ReadAsync(reading.View);
        var options = ReadOptions(run);
        if (users.All.Count == 0 && options.Oidc is null)
            run.Notify("Nobody can sign in yet. Make a key with: indexledger user add NAME --role admin");
        if (
            options is { Files: { } all, Folders: { } licensed }
            && (IsWithin(all, licensed) || IsWithin(licensed, all))
        )
        {
            throw new UsageException("--files has every index, so neither it nor --folders may lie within the other.");
        }
        await ServeAsync(run, options);
    }

    private ServiceOptions ReadOptions(Invocation run)
    {
        var defaults = new ServiceOptions(run.LocateSigningKey(signingKey));
        int requestsPerSecond = run.Get(rateLimit) ?? defaults.RequestsPerSecond;
        long uploadBytes = (run.Get(maxUploadMb) * BytesPerMegabyte) ?? defaults.MostUploadBytes;
        return defaults with
        {
            Urls = run.Get(urls) ?? defaults.Urls,
            Inbox = run.Get(inbox),
            Files = run.Get(files),
            FilesFormat = run.FileFormat,
            Folders = run.Get(folders),
            DailyRun = !run.Get(noDailyRun),
            Oidc = Variables.ReadOidc(),
            RequestsPerSecond = Math.Min(requestsPerSecond, MaxRequestsPerSecond),
            // An upload is held in one array.
            MostUploadBytes = Math.Min(uploadBytes, Array.MaxLength),
        };
    }

    private static async Task StartAsync(WebApplication app, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception error) when (IsBadAddress(error))
        {
            string message = $"The service cannot listen there: {error.Message} Choose another address with --urls.";
            throw new RefusalException(message, error);
        }
    }

    private static bool IsWithin(string path, string folder)
    {
        string relative = Path.GetRelativePath(folder, path);
        return !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";
    }

    private static bool IsBadAddress(Exception error) =>
        error is IOException or FormatException or InvalidOperationException or SocketException;
}
