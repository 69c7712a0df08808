using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>The facts of one import, and how each of its files was read.</summary>
public sealed record InputRead(FactSet Facts, IReadOnlyList<FileRead> Files)
{
    /// <summary>The facts say who is in; only the ledger knows who has therefore left.</summary>
    public IReadOnlyList<MemberList> Lists { get; init; } = [];

    /// <summary>Set where the closes and rates are a check source's, and so price nothing.</summary>
    public string? CheckSource { get; init; }

    /// <summary>How the files name their securities. The facts have those names until they are identified.</summary>
    internal Namings Namings { get; init; } = new();

    internal IReadOnlyList<StatedCurrency> Currencies { get; init; } = [];

    internal IReadOnlyList<ListedCurrency> ListedCurrencies { get; init; } = [];

    /// <summary>Actions that the files call off, and that the ledger may hold.</summary>
    internal IReadOnlyList<Fact> Cancelled { get; init; } = [];
}

/// <summary>All the members of a universe on one day.</summary>
public sealed record MemberList(string Universe, LocalDate Date, IReadOnlySet<string> Ids);
