namespace IndexLedger.Engine.Facts;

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
    /// <summary>A review that takes its data on or after this day knows of the change.</summary>
    public LocalDate? Announced { get; init; }

    public override FactKey Key() => new(FactKind.Members, Date, Id, $"added to {Universe}");

    public override string Topic() => $"the addition of {Id} to {Universe} on {Date:R}";

    public override string Statement() => Announced is null ? "a member" : $"a member (announced {Announced:R})";

    public override Fact CompletedBy(Fact other) =>
        this with
        {
            Announced = Announced ?? (other as MemberAdded)?.Announced,
        };

    public override LocalDate FirstEffect() => LocalDate.Min(Date, Announced ?? Date);
}

/// <summary>
/// The end of a spell in a universe. It is keyed by the spell's start, so a changed end date is a correction.
/// </summary>
public sealed record MemberRemoved(LocalDate Date, string Universe, string Id, LocalDate Added) : Fact(Date)
{
    /// <summary>A review that takes its data on or after this day knows of the change.</summary>
    public LocalDate? Announced { get; init; }

    public override FactKey Key() => new(FactKind.Members, Added, Id, $"removed from {Universe}");

    public override string Topic() => $"the removal of {Id} from {Universe} (added {Added:R})";

    public override string Statement() => Announced is null ? Date.Iso() : $"{Date:R} (announced {Announced:R})";

    public override Fact CompletedBy(Fact other) =>
        this with
        {
            Announced = Announced ?? (other as MemberRemoved)?.Announced,
        };

    public override LocalDate FirstEffect() => LocalDate.Min(Date, Announced ?? Date);
}

/// <summary>A licensed or research value, a number or text, dated on the day it became available.</summary>
public sealed record FieldValue(LocalDate Date, string Id, string Name, string Value) : Fact(Date)
{
    public override FactKey Key() => new(FactKind.Fields, Date, Id, Name);

    public override string Topic() => $"the field {Name} of {Id} on {Date:R}";

    public override string Statement() => Value;
}
