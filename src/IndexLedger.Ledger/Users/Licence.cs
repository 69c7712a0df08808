namespace IndexLedger.Ledger.Users;

/// <summary>All that a limited reader, webhook or folder may have. One that is not limited has no licence.</summary>
internal sealed record Licence(IReadOnlyList<Grant> Grants)
{
    /// <returns>The most that any grant gives on a day; null where none gives anything.</returns>
    public Content? ContentOf(string index, LocalDate today) =>
        Grants
            .Where(grant => grant.Index == index || grant.Index == Grant.EveryIndex)
            .Where(grant => grant.Until is null || today <= grant.Until)
            .Max(grant => (Content?)grant.Content);

    public string Describe() =>
        Grants.Count == 0 ? "nothing" : string.Join("; ", Grants.Select(grant => grant.Describe()));
}
