using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>A break, with what it looks like and what could account for it.</summary>
/// <param name="ChangeBp">Of the gap in the return type that has the break.</param>
internal sealed record Break(LocalDate Date, BreakKind Kind, double ChangeBp, string Text, IReadOnlyList<Cause> Causes)
{
    private const int MostNamed = 25;

    /// <param name="areCertain">True where the causes come from their constituents.</param>
    public static Break Of(GapBreak gap, ReturnKind kind, IReadOnlyList<Cause> causes, bool areCertain)
    {
        bool isOfDividends = causes is [{ Kind: Cause.Dividend, Bp: not null }, ..];
        var looksLike = isOfDividends ? BreakKind.Dividend : gap.Kind;
        string shape = Describe(
            gap with
            {
                Kind = looksLike,
            },
            kind,
            isExplained: causes.Any(cause => cause.Bp is not null)
        );

        var named = causes.Take(MostNamed).Select(cause => cause.Describe());
        string more = causes.Count > MostNamed ? $"; and {causes.Count - MostNamed:N0} more" : "";
        string listed = areCertain
            ? $" Found: {string.Join("; ", named)}{more}."
            : $" Perhaps {string.Join("; or ", named)}.";
        return new Break(
            gap.Date,
            looksLike,
            gap.Change * GapDay.BasisPoints,
            causes.Count == 0 ? shape : shape + listed,
            causes
        );
    }

    /// <summary>With another break of the same day.</summary>
    public Break And(Break other) =>
        this with
        {
            Kind = Kind == BreakKind.Drift ? other.Kind : Kind,
            Text = $"{Text} {other.Text}",
            Causes = [.. Causes, .. other.Causes],
        };

    private static string Describe(GapBreak gap, ReturnKind kind, bool isExplained)
    {
        string size = $"{gap.Change * GapDay.BasisPoints:+#,0.00##;-#,0.00##} bp of {kind.InWords()}";
        string back = gap.Back is { } date ? $"; the gap is back on {date:R}" : "";
        bool mayBeADividend = kind != ReturnKind.Price && !isExplained;
        string lacking = gap.Change < 0 ? "ours" : "theirs";
        return gap.Kind switch
        {
            BreakKind.OneDayError => $"A one-day error of {size}, such as a wrong price{back}.",
            BreakKind.TemporaryError =>
                $"An error of {size} for some days, such as an action taken on another day{back}.",
            BreakKind.Dividend when isExplained => $"A dividend that one side missed, of {size}{back}.",
            BreakKind.Dividend => $"A dividend that one side missed, of {size}: {lacking} has less{back}.",
            BreakKind.DivisorStep when mayBeADividend =>
                $"A lasting step of {size}: in the divisor, or a dividend that {lacking} lacks.",
            BreakKind.DivisorStep => $"A lasting step in the divisor, of {size}.",
            BreakKind.Drift => $"The gap moves on by {size}, as it does where the baskets differ{back}.",
            BreakKind.StepEnds => $"An earlier difference ends, with {size}.",
            BreakKind.Constituents => "The constituents differ, though the gap shows no break.",
            _ => $"The gap changes by {size}. The next day will show whether it lasts.",
        };
    }
}
