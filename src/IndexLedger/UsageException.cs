using IndexLedger.Engine;

namespace IndexLedger;

/// <summary>A command or a request that is not well formed, whatever the ledger holds.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>Reads an option, and reports a value that is refused as wrong usage.</summary>
    public static T OnRefusal<T>(Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (RefusalException error)
        {
            throw new UsageException(error.Message);
        }
    }
}
