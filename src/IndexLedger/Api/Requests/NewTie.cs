namespace IndexLedger.Api.Requests;

/// <param name="Return">price, total or net. By default price.</param>
/// <param name="Hold">Whether a break holds the day.</param>
/// <param name="Reason">Needed to change a tie.</param>
public sealed record NewTie(
    string Series,
    string? Return = null,
    decimal? ToleranceBp = null,
    bool Hold = false,
    string? Reason = null
);
