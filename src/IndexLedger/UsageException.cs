namespace IndexLedger;

/// <summary>A command or a request that is not well formed, whatever the ledger holds.</summary>
internal sealed class UsageException(string message) : Exception(message);
