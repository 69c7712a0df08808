using System.CommandLine;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Cli;

/// <summary>The command-line form of <see cref="TakeOverOptions"/>.</summary>
internal sealed class TakeOverFlags
{
    private readonly Option<string> basket = Options.Text(
        "--starting-basket",
        "NAME",
        "A supplied basket to hold until the rulebook's first review."
    );
    private readonly Option<decimal?> divisor = Options.Number(
        "--divisor",
        "X",
        "The divisor after the base date's close. With the basket, it gives the first level."
    );
    private readonly Option<decimal?> totalReturn = Options.Number(
        "--total-return-value",
        "LEVEL",
        "The first total return. [default: the first price return]"
    );
    private readonly Option<decimal?> netReturn = Options.Number(
        "--net-return-value",
        "LEVEL",
        "The first net return. [default: the first price return]"
    );
    private readonly Option<string> history = Options.Text(
        "--history",
        "SERIES",
        "Imported levels of price return, to inherit for the days before the base date."
    );
    private readonly Option<string> totalReturnHistory = Options.Text(
        "--total-return-history",
        "SERIES",
        "The same, for total return."
    );
    private readonly Option<string> netReturnHistory = Options.Text(
        "--net-return-history",
        "SERIES",
        "The same, for net return."
    );

    public void AddTo(Command command)
    {
        foreach (
            var option in new Option[]
            {
                basket,
                divisor,
                totalReturn,
                netReturn,
                history,
                totalReturnHistory,
                netReturnHistory,
            }
        )
        {
            command.Options.Add(option);
        }
    }

    public TakeOverOptions Parse(Invocation run) =>
        new()
        {
            Basket = run.Get(basket),
            Divisor = run.Get(divisor),
            TotalReturn = run.Get(totalReturn),
            NetReturn = run.Get(netReturn),
            History = run.Get(history),
            TotalReturnHistory = run.Get(totalReturnHistory),
            NetReturnHistory = run.Get(netReturnHistory),
        };
}
