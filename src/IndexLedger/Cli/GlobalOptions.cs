using System.CommandLine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

internal static class GlobalOptions
{
    public static readonly Option<string> Data = new("--data")
    {
        Description = "Folder of the embedded PostgreSQL. [env: INDEXLEDGER_DATA; default: your per-user data folder]",
        HelpName = "DIR",
        Recursive = true,
    };

    public static readonly Option<string> Database = new("--database")
    {
        Description = "Your own PostgreSQL instead: an Npgsql string or a postgres:// URL. [env: INDEXLEDGER_DATABASE]",
        HelpName = "CONNECTION",
        Recursive = true,
    };

    public static readonly Option<string> Key = new("--key")
    {
        Description = "Who is acting. [env: INDEXLEDGER_KEY; default: the operating-system user, as an operator]",
        HelpName = "KEY",
        Recursive = true,
    };

    /// <summary>Only for the commands that sign.</summary>
    public static readonly Option<string> SigningKey = Options.Text(
        "--signing-key",
        "FILE",
        "A PEM file, made on first use. [env: INDEXLEDGER_SIGNING_KEY; default: signing-key.pem in the data folder]"
    );

    public static readonly Option<Format> Format = Options.Choice<Format>(
        "--format",
        "A table rounds as officially published; csv and json give full precision.",
        recursive: true
    );

    public static readonly Option<KnownAt> KnownAt = Options.Parsed(
        "--known-at",
        "POSITION|INSTANT",
        "Answer a query as the ledger stood then. [default: now]",
        Ledger.Storage.KnownAt.Parse,
        recursive: true
    );

    public static Option[] All => [Data, Database, Key, Format, KnownAt];
}
