using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Indices;

/// <param name="Source">The name or path that the rulebook was given by.</param>
public sealed record CreateIndex(Actor Actor, string Id, string Source, RulebookFile Rulebook);

/// <param name="Notes">What is still missing before the index can be calculated.</param>
public sealed record IndexReady(string Id, LocalDate BaseDate, IReadOnlyList<string> Notes);
