using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Reads corporate actions, and checks that each has the terms that its type takes and no others.</summary>
internal static class ActionRows
{
    public static Func<Fact> Bind(Header header, Cells cells)
    {
        var (date, id, type, amount, ratio) = (
            header[header.Has("ex_date") ? "ex_date" : "date"],
            header["id"],
            header["type"],
            header["amount"],
            header["ratio"]
        );
        var (price, other, announced, currency, actionId) = (
            header["price"],
            header["other"],
            header["announced"],
            header["currency"],
            header["action_id"]
        );
        return () =>
        {
            var kind = TypeOf(cells.OptionalText(type) ?? "")
                ?? cells.Bad(
                    type,
                    $"is not a type of action. Valid choices: {string.Join(", ", Words.NamesOf<ActionType>())}.",
                    ActionType.Delisting
                );
            var terms = kind == ActionType.Merger ? Allowed.NotNegative : Allowed.Positive;
            var action = new CorporateAction(
                cells.Date(date),
                cells.Id(id),
                kind,
                cells.OptionalNumber(amount, terms),
                kind == ActionType.Split ? cells.OptionalSplit(ratio, terms) : cells.OptionalNumber(ratio, terms),
                cells.OptionalNumber(price, Allowed.NotNegative),
                cells.OptionalId(other),
                cells.OptionalDate(announced),
                cells.OptionalCurrency(currency),
                cells.OptionalId(actionId)
            );
            if (cells.IsBad)
                return action;

            var (needs, mayHave) = TermsOf(action);
            foreach (
                var (name, column) in new[] { ("amount", amount), ("ratio", ratio), ("price", price), ("other", other) }
            )
            {
                bool isEmpty = column == other ? cells.HasNoText(column) : cells.HasNoNumber(column);
                if (isEmpty && needs.Contains(name))
                    cells.Fail(column, $"a {action.TypeInWords()} needs a value for {name}.");
                if (!isEmpty && !needs.Contains(name) && !mayHave.Contains(name))
                    cells.Fail(column, $"a {action.TypeInWords()} takes no {name}. Is the value in the wrong column?");
            }
            if (action.Other == action.Id)
                cells.Fail(other, "the other security is the security itself.");
            if (action.Announced > action.Date)
                cells.Fail(announced, $"it is announced after its ex-date, {action.Date:R}.");
            return action;
        };
    }

    private static ActionType? TypeOf(string text) =>
        ColumnNames.KeyOf(text) switch
        {
            "cashdividend" or "regulardividend" or "div" => ActionType.Dividend,
            "stocksplit" => ActionType.Split,
            "rightsissue" => ActionType.Rights,
            var key => Words.NamesOf<ActionType>().FirstOrDefault(name => ColumnNames.KeyOf(name) == key) is { } name
                ? Words.Parse<ActionType>(name)
                : null,
        };

    private static (string[] Needs, string[] MayHave) TermsOf(CorporateAction action) =>
        action.Type switch
        {
            ActionType.Split or ActionType.StockDividend => (["ratio"], []),
            ActionType.Dividend or ActionType.SpecialDividend => (["amount"], []),
            ActionType.Rights => (["ratio", "price"], []),
            ActionType.SpinOff => (["ratio", "other"], ["price"]),
            ActionType.Successor => (["ratio", "other"], []),
            ActionType.Merger => (action.Ratio > 0 ? ["other"] : [], ["amount", "ratio", "other"]),
            _ => ([], ["price"]),
        };
}
