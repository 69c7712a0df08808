using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Corporate actions. Each must have the terms that its type takes, and no others.</summary>
internal sealed class ActionTable(Table table) : FactPerRowTable(table)
{
    private readonly int dateColumn = table.Header.TakeEither("ex_date", fallbackName: "date");
    private readonly int idColumn = table.Header.Take("id");
    private readonly int typeColumn = table.Header.Take("type");
    private readonly int amountColumn = table.Header.Take("amount");
    private readonly int ratioColumn = table.Header.Take("ratio");
    private readonly int priceColumn = table.Header.Take("price");
    private readonly int otherColumn = table.Header.Take("other");
    private readonly int announcedColumn = table.Header.Take("announced");
    private readonly int currencyColumn = table.Header.Take("currency");
    private readonly int actionIdColumn = table.Header.Take("action_id");
    private readonly int perColumn = table.Header.Take("per");

    public static void Read(Table table) => new ActionTable(table).ReadRows();

    protected override Fact ReadRow()
    {
        var type = ReadType();
        var termRange = type == ActionType.Merger ? NumberRange.NotNegative : NumberRange.Positive;
        var action = new CorporateAction(
            Date: Cells.ReadDate(dateColumn),
            Id: Cells.ReadId(idColumn),
            Type: type,
            Amount: Cells.ReadOptionalNumber(amountColumn, termRange),
            Ratio: ReadRatio(type, termRange),
            Price: Cells.ReadOptionalNumber(priceColumn, NumberRange.NotNegative),
            Other: Cells.ReadOptionalId(otherColumn),
            Announced: Cells.ReadOptionalDate(announcedColumn),
            Currency: Cells.ReadOptionalCurrency(currencyColumn),
            ActionId: Cells.ReadOptionalId(actionIdColumn)
        )
        {
            Per = ReadPer(),
        };
        if (!Cells.IsRowBad)
            Check(action);
        return action;
    }

    private ActionType ReadType()
    {
        string text = Cells.ReadOptionalText(typeColumn) ?? "";
        if (ParseType(text) is { } type)
            return type;
        string choices = string.Join(", ", Words.NamesOf<ActionType>());
        string cause = $"is not a type of action. Valid choices: {choices}.";
        return Cells.Reject(typeColumn, cause, standIn: ActionType.Delisting);
    }

    private TermsPer? ReadPer()
    {
        const string Cause = "does not say which shares the terms are for. Valid choices: old, new.";
        return Cells.ReadOptionalText(perColumn)?.ToLowerInvariant() switch
        {
            null => null,
            "old" => TermsPer.Old,
            "new" => TermsPer.New,
            _ => Cells.Reject(perColumn, Cause, standIn: TermsPer.New),
        };
    }

    private decimal? ReadRatio(ActionType type, NumberRange range) =>
        type == ActionType.Split
            ? Cells.ReadOptionalSplitRatio(ratioColumn, range)
            : Cells.ReadOptionalNumber(ratioColumn, range);

    private void Check(CorporateAction action)
    {
        var terms = TermsOf(action);
        CheckTerm(action, terms, "amount", amountColumn);
        CheckTerm(action, terms, "ratio", ratioColumn);
        CheckTerm(action, terms, "price", priceColumn);
        CheckTerm(action, terms, "other", otherColumn);
        if (action.Other == action.Id)
            Cells.ReportProblem(otherColumn, "the other security is the security itself.");
        if (action.Announced > action.Date)
            Cells.ReportProblem(announcedColumn, $"it is announced after its ex-date, {action.Date:R}.");
    }

    private void CheckTerm(CorporateAction action, Terms terms, string name, int column)
    {
        bool isEmpty = column == otherColumn ? Cells.HasNoText(column) : Cells.HasNoNumber(column);
        bool isRequired = terms.Required.Contains(name);
        bool isAllowed = isRequired || terms.Optional.Contains(name);
        if (isEmpty && isRequired)
            Cells.ReportProblem(column, $"a {action.TypeInWords()} needs a value for {name}.");
        if (!isEmpty && !isAllowed)
            Cells.ReportProblem(column, $"a {action.TypeInWords()} takes no {name}. Is the value in the wrong column?");
    }

    private static Terms TermsOf(CorporateAction action) =>
        action.Type switch
        {
            ActionType.Split or ActionType.StockDividend => new Terms(Required: ["ratio"], Optional: []),
            ActionType.Dividend or ActionType.SpecialDividend => new Terms(Required: ["amount"], Optional: []),
            ActionType.Rights => new Terms(Required: ["ratio", "price"], Optional: []),
            ActionType.SpinOff => new Terms(Required: ["ratio", "other"], Optional: ["price"]),
            ActionType.Successor => new Terms(Required: ["ratio", "other"], Optional: []),
            ActionType.Merger when action.Ratio > 0 => new Terms(Required: ["other"], Optional: ["amount", "ratio"]),
            ActionType.Merger => new Terms(Required: [], Optional: ["amount", "ratio", "other"]),
            _ => new Terms(Required: [], Optional: ["price"]),
        };

    private static ActionType? ParseType(string text)
    {
        string key = ColumnNames.KeyOf(text);
        return key switch
        {
            "cashdividend" or "regulardividend" or "div" => ActionType.Dividend,
            "stocksplit" => ActionType.Split,
            "rightsissue" => ActionType.Rights,
            _ => FindTypeByOurName(key),
        };
    }

    private static ActionType? FindTypeByOurName(string key)
    {
        foreach (string name in Words.NamesOf<ActionType>())
        {
            if (ColumnNames.KeyOf(name) == key)
                return Words.Parse<ActionType>(name);
        }
        return null;
    }

    /// <summary>The names of the columns that an action must fill, and of those that it may.</summary>
    private readonly record struct Terms(string[] Required, string[] Optional);
}
