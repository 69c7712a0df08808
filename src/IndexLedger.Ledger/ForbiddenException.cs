using IndexLedger.Engine;

namespace IndexLedger.Ledger;

/// <summary>The actor's role does not allow it.</summary>
public sealed class ForbiddenException(string message) : RefusalException(message);
