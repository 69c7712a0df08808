using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Whole baskets, by weight or in index shares.</summary>
internal sealed class BasketTable(Table table)
{
    private readonly Cells cells = table.Cells;
    private readonly int dateColumn = table.Header.Take("date");
    private readonly int nameColumn = table.Header.Take("basket");
    private readonly IdReader ids = IdReader.Take(table);
    private readonly int weightColumn = table.Header.Take("weight");
    private readonly int sharesColumn = table.Header.Take("index_shares");
    private readonly int factorColumn = table.Header.Take("factor");
    private readonly int announcedColumn = table.Header.Take("announced");

    /// <summary>A misspelt column must not make fields of a basket.</summary>
    public static bool Fits(TablePreview preview)
    {
        var header = preview.Header;
        bool IsMisspelt(string name) =>
            Enumerable.Range(0, header.Count).Any(column => ColumnNames.IsMisspelling(header.KeyOf(column), name));

        bool hasAmounts =
            header.Has("weight") || header.Has("index_shares") || IsMisspelt("weight") || IsMisspelt("shares");
        return hasAmounts || (preview.Options.Kind == FactKind.Baskets && header.Has("date"));
    }

    public static void Read(Table table) => new BasketTable(table).ReadRows();

    private void ReadRows()
    {
        RequireOneMeaning();
        UnreadColumns.Guard(table);
        BasketRows.RefuseShorts(table);
        string? onlyName = nameColumn == Header.NoColumn ? RequireNameOption() : null;
        LocalDate? onlyDate = dateColumn == Header.NoColumn ? MemberListDate.Find(table) : null;
        var baskets = new BasketRows(table);
        while (cells.MoveNext())
        {
            var date = onlyDate ?? cells.ReadDate(dateColumn);
            string name = onlyName ?? cells.ReadId(nameColumn);
            var row = ReadRow(date);
            if (!cells.IsRowBad)
                baskets.Add(name, date, row);
        }

        baskets.Finish();
    }

    private BasketRow ReadRow(LocalDate date)
    {
        bool isByWeight =
            sharesColumn == Header.NoColumn || (cells.HasNoNumber(sharesColumn) && weightColumn != Header.NoColumn);
        if (!isByWeight && !cells.HasNoNumber(weightColumn))
        {
            string remedy = $"Give one, or --ignore '{table.Header.LabelOf(weightColumn)}'.";
            throw new TableException(
                $"the row has both a weight and shares, which could disagree. {remedy}",
                cells.Line
            );
        }

        string id = ids.Read(date);
        if (id == Basket.CashId)
        {
            cells.ReportProblem(
                Header.NoColumn,
                "an index buys no cash. Leave the row out, and scale any weights to 1."
            );
        }

        decimal amount = isByWeight
            ? cells.ReadNumber(weightColumn, NumberRange.Weight)
            : cells.ReadNumber(sharesColumn, NumberRange.IndexShares);
        decimal? factor = cells.ReadOptionalNumber(factorColumn, NumberRange.Factor);
        var announced = cells.ReadOptionalDate(announcedColumn);
        if (!cells.IsRowBad && announced > date)
            cells.ReportProblem(announcedColumn, $"it is announced after it took effect, on {date:R}.");

        var terms = isByWeight ? BasketTerms.Weight : BasketTerms.Shares;
        return new BasketRow(cells.Line, terms, new BasketLine(id, amount, factor == 1 ? null : factor), announced);
    }

    private void RequireOneMeaning()
    {
        var header = table.Header;
        if (weightColumn == Header.NoColumn && sharesColumn == Header.NoColumn)
            throw new TableException("a basket needs a column weight, or a column shares.", header.Line);

        foreach (int column in header.RemainingColumns())
        {
            string label = header.LabelOf(column);
            if (
                ColumnNames.Names(label, "float")
                || header.KeyOf(column).Contains("factor", StringComparison.Ordinal)
                || ColumnNames.Names(label, "factor")
            )
            {
                throw header.Fault(
                    column,
                    "this may be a factor on the basket. Multiply it into the one column factor; or give --ignore "
                        + $"'{label}'."
                );
            }
        }
    }

    private string RequireNameOption()
    {
        string name = table.Options.Universe
            ?? throw new TableException("this is a basket that the file does not name. Give --universe.");
        table.Log.Note($"the basket is {name}");
        return name;
    }
}
