namespace IndexLedger.Engine.Facts;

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
