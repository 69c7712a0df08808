using System.CommandLine;
using IndexLedger.Database;
using IndexLedger.Files.Reports;
using IndexLedger.Hosting;
using IndexLedger.Ledger;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Queries;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Cli;

/// <summary>One run of a command: its options, its ledger, which is opened when first needed, and its output.</summary>
internal sealed class Invocation(
    ParseResult parsed,
    GlobalOptions globals,
    Terminal terminal,
    CancellationToken cancellation
) : IAsyncDisposable
{
    public const string SigningKeyFile = "signing-key.pem";

    private LedgerSession? session;

    public CancellationToken Cancellation => cancellation;

    public Terminal Terminal => terminal;

    public int ExitCode { get; set; } = Cli.ExitCode.Done;

    /// <summary>Whether a person reads the output, rather than a program.</summary>
    public bool ShowsTables => Format == Format.Table;

    /// <summary>That of the files in a folder for subscribers.</summary>
    public Format FileFormat => Format.IsBinary() ? Format : Format.Csv;

    /// <summary>Set, before the ledger is opened, by the one command that a client may run.</summary>
    public bool AdmitsClients { get; set; }

    public bool HasKnownAt => Get(globals.KnownAt) is not null;

    public bool HasDatabaseOption => Get(globals.Database) is not null;

    private Format Format => Get(globals.Format);

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    public T GetRequired<T>(Option<T> option) => parsed.GetRequiredValue(option);

    public T GetRequired<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    public LocalDate GetRequiredDate(Option<LocalDate?> option) =>
        Get(option) ?? throw new UsageException($"Give {option.Name}.");

    /// <summary>
    /// An option beats the environment, so <c>--data</c> is never overridden by a variable that names a server.
    /// </summary>
    public LedgerPlace LocateLedger()
    {
        string? database = Get(globals.Database);
        string? dataFolder = Get(globals.Data);
        if (database is not null && dataFolder is not null)
            throw new UsageException("Give --data or --database, not both.");

        if (database is null && dataFolder is null)
            return new LedgerPlace(Variables.Database, Variables.DataFolder);
        return new LedgerPlace(database, dataFolder);
    }

    public SigningKey LocateSigningKey(Option<string> option)
    {
        string? path = Get(option) ?? Variables.SigningKey;
        if (path is null)
        {
            string dataFolder = LocateLedger().DataFolder ?? Variables.DataFolder ?? EmbeddedPostgres.DefaultDataFolder;
            path = Path.Combine(dataFolder, SigningKeyFile);
        }

        return new SigningKey(path, Notify);
    }

    /// <summary>Opens the ledger that the options name, unless one is open already.</summary>
    public async Task<LedgerSession> GetSessionAsync()
    {
        if (session is not null)
            return Admit(session);

        var opened = await OpenOtherLedgerAsync(LocateLedger());
        string? key = Get(globals.Key) ?? Variables.Key;
        if (key is not null)
            await opened.SignInAsync(key);

        return Admit(opened);
    }

    /// <summary>Uses another ledger from here on. The user's key is not for that one.</summary>
    public async Task<LedgerSession> OpenOtherLedgerAsync(LedgerPlace place)
    {
        session = await LedgerSession.OpenAsync(place, Notify, cancellation);
        return session;
    }

    public async Task<Reading> ReadAsync()
    {
        var open = await GetSessionAsync();
        var reading = await open.ReadAsync(Get(globals.KnownAt) ?? KnownAt.Now);
        return Get(globals.AsReader) ? reading.AsReaderThen() : reading;
    }

    public async Task<Report> AskAsync(IQuery query)
    {
        var reading = await ReadAsync();
        return await reading.AskAsync(query);
    }

    public async Task ShowAsync(IQuery query) => Show(await AskAsync(query));

    public void Show(Report report) => terminal.Show(report, Format);

    public void Notify(string message) => terminal.Notify(message);

    /// <param name="durable">Whether the command can send messages through the outbox.</param>
    public async Task<T> SendAsync<T>(Func<Actor, object> createCommand, bool durable = false)
    {
        if (HasKnownAt)
            throw new UsageException("--known-at is for queries. A command always acts on the ledger as it is now.");

        if (Get(globals.AsReader))
            throw new UsageException("--as-reader is for queries.");

        // Before anything is recorded, since its result could not be shown.
        terminal.MustBeAbleToShow(Format);
        var open = await GetSessionAsync();
        return await open.SendAsync<T>(createCommand(open.Actor), durable);
    }

    /// <summary>Sends a long command, with progress bars where a person watches.</summary>
    public async Task<T> SendWithProgressAsync<T>(string title, Func<Actor, object> createCommand, bool durable = false)
    {
        var open = await GetSessionAsync();
        return await terminal.ShowProgressAsync(title, progress =>
        {
            open.Progress = progress;
            return SendAsync<T>(createCommand, durable);
        });
    }

    public ValueTask DisposeAsync() => session?.DisposeAsync() ?? ValueTask.CompletedTask;

    private LedgerSession Admit(LedgerSession open) =>
        open.Actor.Role == Role.Client && !AdmitsClients
            ? throw new ForbiddenException("A client's key can only run 'indexledger basket submit'.")
            : open;
}
