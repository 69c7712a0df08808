using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Steps;

/// <summary>A supplied basket as a review reads it.</summary>
/// <param name="ById">Under the ids, and in the shares, of the review's day.</param>
internal sealed record SuppliedLines(SuppliedBasket Basket, IReadOnlyDictionary<string, BasketLine> ById);
