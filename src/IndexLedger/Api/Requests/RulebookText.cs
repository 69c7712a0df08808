namespace IndexLedger.Api.Requests;

public sealed record RulebookText(string Rulebook);
