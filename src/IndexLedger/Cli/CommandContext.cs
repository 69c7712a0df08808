using System.CommandLine;

namespace IndexLedger.Cli;

/// <summary>Carries what every command needs through System.CommandLine, which hands it to the action.</summary>
internal sealed class CommandContext(Terminal terminal, GlobalOptions globals) : InvocationConfiguration
{
    public Terminal Terminal => terminal;

    public GlobalOptions Globals => globals;
}
