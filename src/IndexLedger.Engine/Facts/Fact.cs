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
}

/// <summary>What a fact is about. Two facts with one key and different values contradict each other.</summary>
public readonly record struct FactKey(FactKind Kind, LocalDate Date, string Subject, string Detail = "")
{
    public static IComparer<FactKey> Order { get; } =
        Comparer<FactKey>.Create(
            (a, b) =>
                a.Kind != b.Kind ? a.Kind - b.Kind
                : a.Date != b.Date ? a.Date.CompareTo(b.Date)
                : string.CompareOrdinal(a.Subject, b.Subject) is not 0 and var order ? order
                : string.CompareOrdinal(a.Detail, b.Detail)
        );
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
public abstract record Fact(LocalDate Date)
{
    public abstract FactKey Key();

    /// <summary>The key in words: "the close of BA on 2019-08-12".</summary>
    public abstract string Topic();

    /// <summary>The value in words.</summary>
    public abstract string Statement();

    /// <summary>With the optional parts that it leaves out taken from <paramref name="other"/>. Silence contradicts nothing.</summary>
    public virtual Fact CompletedBy(Fact other) => this;
}

/// <summary>One attribute of a security, such as its name, ticker or sector.</summary>
public sealed record SecurityDetail(LocalDate Date, string Id, string Name, string Value) : Fact(Date)
{
    public override FactKey Key() => new(FactKind.Securities, Date, Id, Name);

    public override string Topic() => $"the {Name} of {Id}" + (Date == Dates.Beginning ? "" : $" from {Date:R}");

    public override string Statement() => Value;
}

/// <summary>A closing price as traded, not adjusted.</summary>
public sealed record Close(LocalDate Date, string Id, decimal Price, decimal? Volume = null) : Fact(Date)
{
    public override FactKey Key() => new(FactKind.Prices, Date, Id);

    public override string Topic() => $"the close of {Id} on {Date:R}";

    public override string Statement() => Volume is null ? $"{Price}" : $"{Price} (volume {Volume})";

    public override Fact CompletedBy(Fact other) => this with { Volume = Volume ?? (other as Close)?.Volume };
}

/// <summary>An intraday trade. Its <see cref="Fact.Date"/> is the UTC date of <paramref name="Time"/>.</summary>
public sealed record Tick(Instant Time, string Id, decimal Price) : Fact(Time.InUtc().Date)
{
    public override FactKey Key() => new(FactKind.Ticks, Date, Id, $"{Time.ToUnixTimeTicks()}");

    public override string Topic() => $"the tick of {Id} at {NodaTime.Text.InstantPattern.ExtendedIso.Format(Time)}";

    public override string Statement() => $"{Price}";
}

public sealed record ShareCount(LocalDate Date, string Id, decimal Shares, decimal FreeFloat = 1) : Fact(Date)
{
    public override FactKey Key() => new(FactKind.Shares, Date, Id);

    public override string Topic() => $"the share count of {Id} on {Date:R}";

    public override string Statement() => $"{Shares} (float {FreeFloat})";
}

public sealed record MemberAdded(LocalDate Date, string Universe, string Id) : Fact(Date)
{
    public override FactKey Key() => new(FactKind.Members, Date, Id, $"added to {Universe}");

    public override string Topic() => $"the addition of {Id} to {Universe} on {Date:R}";

    public override string Statement() => "a member";
}

/// <summary>The end of a spell in a universe. It is keyed by the spell's start, so a changed end date is a correction.</summary>
public sealed record MemberRemoved(LocalDate Date, string Universe, string Id, LocalDate Added) : Fact(Date)
{
    public override FactKey Key() => new(FactKind.Members, Added, Id, $"removed from {Universe}");

    public override string Topic() => $"the removal of {Id} from {Universe} (added {Added:R})";

    public override string Statement() => Date.Iso();
}

/// <summary>A licensed or research value, a number or text, dated on the day it became available.</summary>
public sealed record FieldValue(LocalDate Date, string Id, string Name, string Value) : Fact(Date)
{
    public override FactKey Key() => new(FactKind.Fields, Date, Id, Name);

    public override string Topic() => $"the field {Name} of {Id} on {Date:R}";

    public override string Statement() => Value;
}

/// <summary>Units of a currency for one US dollar, spot and one month forward.</summary>
public sealed record FxRate(LocalDate Date, string Currency, decimal PerUsd, decimal? Forward = null) : Fact(Date)
{
    public override FactKey Key() => new(FactKind.Fx, Date, Currency);

    public override string Topic() => $"the {Currency} rate of {Date:R}";

    public override string Statement() => Forward is null ? $"{PerUsd}" : $"{PerUsd} (forward {Forward})";

    public override Fact CompletedBy(Fact other) => this with { Forward = Forward ?? (other as FxRate)?.Forward };
}

public sealed record InterestRate(LocalDate Date, string Series, decimal Value) : Fact(Date)
{
    public override FactKey Key() => new(FactKind.Rates, Date, Series);

    public override string Topic() => $"the rate {Series} of {Date:R}";

    public override string Statement() => $"{Value}";
}

public sealed record WithholdingRate(LocalDate Date, string Country, decimal Rate) : Fact(Date)
{
    public override FactKey Key() => new(FactKind.Withholding, Date, Country);

    public override string Topic() => $"the withholding rate of {Country} from {Date:R}";

    public override string Statement() => $"{Rate}";
}

/// <param name="ShortNotice">Known too late to move a review earlier, so one that falls on this day moves later.</param>
public sealed record Closure(LocalDate Date, string Calendar, string Reason, bool ShortNotice = false) : Fact(Date)
{
    public const string NoReason = "closed";

    public override FactKey Key() => new(FactKind.Closures, Date, Calendar);

    public override string Topic() => $"the closure of {Calendar} on {Date:R}";

    public override string Statement() => Reason + (ShortNotice ? " (at short notice)" : "");

    public override Fact CompletedBy(Fact other) =>
        other is Closure known
            ? this with
            {
                Reason = Reason == NoReason ? known.Reason : Reason,
                ShortNotice = ShortNotice || known.ShortNotice,
            }
            : this;
}

/// <summary>Days for which a calendar's weekend and closures are known.</summary>
/// <param name="Weekend">Day names with spaces between, such as "saturday sunday".</param>
/// <param name="Zone">The IANA time zone in which the calendar's days begin and end.</param>
public sealed record CalendarSpan(LocalDate Date, string Calendar, LocalDate Through, string Weekend, string Zone)
    : Fact(Date)
{
    public override FactKey Key() => new(FactKind.Calendars, Date, Calendar);

    public override string Topic() => $"the calendar {Calendar} from {Date:R}";

    public override string Statement() => $"through {Through:R}, closed {Weekend}, in {Zone}";
}
