namespace IndexLedger.Api.Requests;

/// <param name="Indices">By default all.</param>
public sealed record NewCalculation(string[]? Indices = null, DateOnly? Through = null);
