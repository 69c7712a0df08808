namespace IndexLedger.Files.Input;

/// <summary>What a number may be. Both limits are allowed.</summary>
/// <param name="Description">Follows "must be" in a message.</param>
internal sealed record NumberRange(decimal Min, decimal Max, string Description)
{
    public static readonly NumberRange Positive = new(Min: 1e-12m, Max: 1e12m, "above zero and at most a trillion");

    public static readonly NumberRange NotNegative = new(Min: 0, Max: 1e12m, "from zero to a trillion");

    /// <summary>CRSP writes 0 where it has no price.</summary>
    public static readonly NumberRange CrspPrice = NotNegative with
    {
        NoteOnMinus = "a negative price is CRSP's mark for the middle of bid and ask, and is read without its sign",
    };

    /// <summary>Shares received for one held, which may be written as 5%.</summary>
    public static readonly NumberRange SharesReceived = Positive with { IsFraction = true };

    public static readonly NumberRange Percentage = new(Min: -50, Max: 100, "a percentage from -50 to 100");

    public static readonly NumberRange Volume = Count(min: 0, max: 1e16m, "from zero to 1e16");

    public static readonly NumberRange ShareCount = Count(min: 1e-6m, max: 1e15m, "above zero and at most 1e15");

    public static readonly NumberRange FreeFloat = Fraction(min: 1e-12m, "above 0 and at most 1, such as 0.85 or 85%");

    public static readonly NumberRange TaxRate = Fraction(min: 0, "from 0 to 1, such as 0.3 or 30%");

    public static readonly NumberRange InterestRate = Fraction(min: -0.5m, "from -0.5 to 1, such as 0.05 or 5%");

    /// <summary>A fraction; or a percentage, which only the sum of a basket's weights may show.</summary>
    public static readonly NumberRange Weight = new(Min: 0, Max: 100, "a fraction from 0 to 1, such as 0.05 or 5%")
    {
        IsFraction = true,
    };

    public static readonly NumberRange IndexShares = Count(min: 0, max: 1e15m, "from zero to 1e15");
    public static readonly NumberRange Factor = Positive with
    {
        IsFraction = true,
        Max = 1e6m,
        Description = "above zero and at most a million",
    };

    /// <summary>Whether it may be written as a percentage.</summary>
    public bool IsFraction { get; private init; }

    /// <summary>Whether it may end in K, M or B.</summary>
    public bool IsCount { get; private init; }

    /// <summary>Set where a minus sign is a mark, and no part of the number.</summary>
    public string? NoteOnMinus { get; private init; }

    public bool Contains(decimal number) => number >= Min && number <= Max;

    private static NumberRange Count(decimal min, decimal max, string description) =>
        new(min, max, description) { IsCount = true };

    private static NumberRange Fraction(decimal min, string description) =>
        new(min, Max: 1, $"a fraction {description}") { IsFraction = true };
}
