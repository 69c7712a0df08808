namespace IndexLedger.Ledger.Shadowing;

/// <summary>One part of a gap, or one thing that could account for a break.</summary>
/// <param name="Kind">Such as <c>price</c>, <c>shares</c> or <c>dividend</c>.</param>
/// <param name="Id">The security or currency; null for the index as a whole.</param>
/// <param name="Bp">What it adds to the gap; null where that cannot be known.</param>
internal sealed record Cause(string Kind, string? Id, double? Bp, string Text)
{
    public const string Dividend = "dividend";
    public const string Rounding = "rounding";

    public decimal? Ours { get; init; }

    public decimal? Theirs { get; init; }

    public string Describe() => Bp is null ? Text : $"{Text} ({Bp:+#,0.00##;-#,0.00##;0} bp)";
}
