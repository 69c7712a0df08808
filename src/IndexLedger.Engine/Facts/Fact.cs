using System.Text.Json.Serialization;

namespace IndexLedger.Engine.Facts;

/// <summary>The kinds of input file.</summary>
public enum FactKind
{
    Securities,
    Prices,
    Ticks,
    Actions,
    Shares,
    Members,
    Fields,
    Fx,
    Rates,
    Withholding,
    Closures,
    Calendars,
    Adjustments,
    Levels,
    Baskets,
}

/// <summary>What a fact is about. Two facts with one key and different values contradict each other.</summary>
public readonly record struct FactKey(FactKind Kind, LocalDate Date, string Subject, string Detail = "")
{
    public static IComparer<FactKey> Order { get; } = Comparer<FactKey>.Create(Compare);

    private static int Compare(FactKey a, FactKey b)
    {
        if (a.Kind != b.Kind)
            return a.Kind - b.Kind;
        if (a.Date != b.Date)
            return a.Date.CompareTo(b.Date);
        int bySubject = string.CompareOrdinal(a.Subject, b.Subject);
        return bySubject != 0 ? bySubject : string.CompareOrdinal(a.Detail, b.Detail);
    }
}

/// <summary>One statement from outside, the smallest unit that can be corrected or withdrawn.</summary>
/// <param name="Date">The first day on which it has effect.</param>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "$")]
[JsonDerivedType(typeof(SecurityDetail), "security")]
[JsonDerivedType(typeof(Close), "close")]
[JsonDerivedType(typeof(Tick), "tick")]
[JsonDerivedType(typeof(CorporateAction), "action")]
[JsonDerivedType(typeof(ShareCount), "shares")]
[JsonDerivedType(typeof(MemberAdded), "member_added")]
[JsonDerivedType(typeof(MemberRemoved), "member_removed")]
[JsonDerivedType(typeof(FieldValue), "field")]
[JsonDerivedType(typeof(FxRate), "fx")]
[JsonDerivedType(typeof(InterestRate), "rate")]
[JsonDerivedType(typeof(WithholdingRate), "withholding")]
[JsonDerivedType(typeof(Closure), "closure")]
[JsonDerivedType(typeof(CalendarSpan), "calendar")]
[JsonDerivedType(typeof(CloseSpan), "close_span")]
[JsonDerivedType(typeof(SeriesLevel), "level")]
[JsonDerivedType(typeof(SuppliedBasket), "basket")]
public abstract record Fact(LocalDate Date)
{
    public abstract FactKey Key();

    /// <summary>The key in words: "the close of BA on 2019-08-12".</summary>
    public abstract string Topic();

    /// <summary>The value in words.</summary>
    public abstract string Statement();

    /// <summary>
    /// With the optional parts that it leaves out taken from <paramref name="other"/>. Silence contradicts nothing.
    /// </summary>
    public virtual Fact CompletedBy(Fact other) => this;

    /// <summary>The first day whose calculation reads it: its date, unless a review may know of it earlier.</summary>
    public virtual LocalDate FirstEffect() => Date;
}
