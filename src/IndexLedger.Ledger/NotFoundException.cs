using IndexLedger.Engine;

namespace IndexLedger.Ledger;

/// <summary>What was asked for is not in the ledger, at that position.</summary>
public sealed class NotFoundException(string message) : RefusalException(message);
