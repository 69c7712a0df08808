namespace IndexLedger.Api.Requests;

public sealed record Reopening(string Reason);
