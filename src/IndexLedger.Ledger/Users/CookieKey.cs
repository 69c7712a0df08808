namespace IndexLedger.Ledger.Users;

/// <summary>A key that protects the console's cookies. It is kept in the database so that every node accepts every node's.</summary>
public sealed record CookieKey(string Id, string Xml);
