namespace IndexLedger.Hosting;

/// <summary>Where a ledger is: on a server of the user's own, or else in a folder.</summary>
/// <param name="Database">A connection string or a URL, as the user gave it.</param>
/// <param name="DataFolder">Null for the per-user one.</param>
internal sealed record LedgerPlace(string? Database, string? DataFolder);
