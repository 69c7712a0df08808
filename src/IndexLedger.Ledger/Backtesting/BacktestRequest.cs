using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Backtesting;

/// <summary>What a designer asks to try.</summary>
internal sealed record BacktestRequest(RulebookSource[] Rulebooks)
{
    public string? Universe { get; init; }
    public LocalDate? BaseDate { get; init; }

    /// <summary>By default as far as prices reach.</summary>
    public LocalDate? Through { get; init; }

    /// <summary>Each is <c>NAME=A,B,C</c>.</summary>
    public string[] Vary { get; init; } = [];

    /// <summary>An index, an imported series of levels, or one of the variants.</summary>
    public string? Benchmark { get; init; }

    /// <summary>The level that return and risk are of.</summary>
    public ReturnKind Return { get; init; }

    /// <summary>The recorded interest rate that the Sharpe ratio is in excess of; with none, 0.</summary>
    public string? CashRate { get; init; }

    /// <summary>For a job, the position whose facts it reads.</summary>
    public long? Position { get; init; }

    /// <param name="mayReadFiles">False for rulebooks that were sent over the network.</param>
    public List<Variant> ToVariants(bool mayReadFiles, int most)
    {
        if (Rulebooks.Length == 0)
            throw new RefusalException("Give at least one rulebook.");
        var variants = new Variants([.. Vary.Select(Variation.Parse)], mayReadFiles).Of(Rulebooks, most);
        return variants.ConvertAll(variant =>
            variant with
            {
                File = variant.File.With(Universe, BaseDate, baseValue: null),
            }
        );
    }

    public decimal LevelOf(IndexLevels levels) => Return.Of(levels);
}
