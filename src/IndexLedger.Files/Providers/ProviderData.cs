using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;

namespace IndexLedger.Files.Providers;

/// <summary>Which index a row is of, as far as its file says.</summary>
internal sealed record ProviderLabel(string? Index, string? Currency);

/// <param name="ReturnType">As in <c>total_return</c>; null where the file does not say.</param>
internal sealed record ProviderLevel(LocalDate Date, ProviderLabel Label, string? ReturnType, decimal Level);

/// <param name="Shares">With any factors applied.</param>
internal sealed record ProviderHolding(LocalDate Date, string Id, decimal Shares, decimal Price)
{
    public string? Index { get; init; }

    public string? Currency { get; init; }

    /// <summary>Units of the index currency for one of <see cref="Currency"/>.</summary>
    public decimal? Fx { get; init; }

    public decimal? Divisor { get; init; }
}

/// <summary>What somebody else's files say of an index. None of it is recorded.</summary>
/// <param name="Input">
/// Has a field for each holding, named by its place, so that its security can be identified.
/// </param>
internal sealed record ProviderData(
    IReadOnlyList<ProviderLevel> Levels,
    IReadOnlyList<ProviderHolding> Holdings,
    InputRead Input
)
{
    /// <param name="identified"><see cref="Input"/>, under the ledger's ids.</param>
    public ProviderData WithIdsOf(InputRead identified)
    {
        var idByPlace = identified
            .Facts.Others.OfType<FieldValue>()
            .ToDictionary(field => int.Parse(field.Name), field => field.Id);
        return this with
        {
            Holdings =
            [
                .. Holdings.Select(
                    (holding, place) => holding with { Id = idByPlace.GetValueOrDefault(place, holding.Id) }
                ),
            ],
        };
    }
}
