namespace IndexLedger.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Refused = 1;
    public const int WrongUsage = 2;
    public const int DatabaseUnavailable = 3;
    public const int Interrupted = 130;
}
