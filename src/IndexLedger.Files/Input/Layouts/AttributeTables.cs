using System.Text.RegularExpressions;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>The kinds that take any columns: fields and securities.</summary>
internal static partial class AttributeTables
{
    private static readonly string[] NearlyOtherKinds = ["close", "price", "shares", "volume"];
    private static readonly string[] UsualAttributes = ["name", "sector", "currency", "country"];

    public static void ReadFields(Table table)
    {
        var (header, cells) = (table.Header, table.Cells);
        var (date, id, names) = (header["date"], header["id"], header.TakeRest());
        if (names.Count == 0)
            throw new TableException("the table has a date and an id, and no value.", header.Line);
        // Any table with a date and an id would do as fields, so prices under a name that we do not know must not slip in as such.
        if (
            table.Options.Kind is null
            && names.Find(entry => IsOfAnotherKind(header.Key(entry.Column), names.Count)) is { Name: not null } odd
        )
        {
            throw new TableException(
                $"this looks like a column of prices, shares, actions or securities, but the header fits none of them. Name the columns with --map, as in --map close={header.Label(odd.Column)}; "
                    + "or give --kind fields, or for a list of dividends or splits as paid --kind actions.",
                header.Line,
                header.Label(odd.Column)
            );
        }
        table.Log.Note($"the fields are {Words.Some(names.ConvertAll(entry => entry.Name))}");
        while (cells.Next())
        {
            var row = (Date: cells.Date(date), Id: cells.Id(id));
            foreach (var (column, name) in names)
            {
                if (cells.NumberOrText(column) is { } value && !cells.IsBad)
                    table.Facts.Add(new FieldValue(row.Date, row.Id, name, value), cells.Line);
            }
        }
    }

    public static void ReadSecurities(Table table)
    {
        var (header, cells) = (table.Header, table.Cells);
        var (id, from) = (header["id"], header["from"]);
        List<(int Column, string Name)> names =
        [
            .. UsualAttributes.Select(name => (Column: header[name], Name: name)).Where(entry => entry.Column >= 0),
        ];
        names.AddRange(header.TakeRest());
        (string Universe, LocalDate Date)? list = table.Options.Universe is { } universe
            ? (universe, MemberTables.DateOfList(table))
            : null;
        if (list is not null)
            table.Log.Note($"they are all the members of {list.Value.Universe}");
        while (cells.Next())
        {
            var row = (Id: cells.Id(id), From: cells.OptionalDate(from) ?? Dates.Beginning);
            foreach (var (column, name) in names)
            {
                string? value = name switch
                {
                    "currency" => cells.OptionalCurrency(column),
                    "country" or "exchange" => cells.Attribute(column)?.ToUpperInvariant(),
                    "type" => cells.Attribute(column)?.ToLowerInvariant(),
                    _ => cells.Attribute(column),
                };
                if (value is not null && !cells.IsBad)
                    table.Facts.Add(new SecurityDetail(row.From, row.Id, name, value), cells.Line);
            }
            if (list is { } members && !cells.IsBad)
                table.Facts.AddToList(members.Universe, members.Date, row.Id, cells.Line);
        }
    }

    private static bool IsOfAnotherKind(string key, int columns) =>
        OtherKinds().IsMatch(key)
        || NearlyOtherKinds.Any(name => ColumnNames.IsSlipFor(key, name))
        || (columns == 1 && key is "value" or "level" or "nav" or "quote" or "mid" or "amount" or "ratio");

    [GeneratedRegex(
        "^(clos(e|ing).*|.*close|(price|px|last)[a-z]{0,3}|.*lastprice|open|high|low|vol(ume)?|settle(ment)?|.*kurs|schluss|cierre|precio|cl[oô]ture|cours|prix|chiusura|"
            + "(numberof|num|no)?shares(out.*|[a-z0-9]{0,8})|(free)?float|(cash)?dividends?|(stock)?splits?|splitratio|exdate|name)$"
    )]
    private static partial Regex OtherKinds();
}
