using System.CommandLine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

/// <summary>The options that every command takes.</summary>
internal sealed class GlobalOptions
{
    public Option<string> Data { get; } =
        Options.Text(
            "--data",
            "DIR",
            "Folder of the embedded PostgreSQL. [env: INDEXLEDGER_DATA; default: your per-user data folder]"
        );

    public Option<string> Database { get; } =
        Options.Text(
            "--database",
            "CONNECTION",
            "Your own PostgreSQL instead: an Npgsql string or a postgres:// URL. [env: INDEXLEDGER_DATABASE]"
        );

    public Option<string> Key { get; } =
        Options.Text(
            "--key",
            "KEY",
            "Who is acting. [env: INDEXLEDGER_KEY; default: the operating-system user, as an operator]"
        );

    public Option<Format> Format { get; } =
        Options.Choice<Format>(
            "--format",
            "A table rounds as officially published; csv and json give full precision; parquet and xlsx have types."
        );

    public Option<KnownAt> KnownAt { get; } =
        Options.PositionOrInstant("--known-at", "Answer a query as the ledger stood then. [default: now]");

    public Option<bool> AsReader { get; } =
        Options.Flag("--as-reader", "Answer a query with what a reader could see, now or at --known-at.");

    public void AddTo(RootCommand root)
    {
        Option[] options = [Data, Database, Key, Format, KnownAt, AsReader];
        foreach (var option in options)
        {
            option.Recursive = true;
            root.Options.Add(option);
        }
    }
}
